// What the checks of the pages share: devices, the server's log, and the audit of a page.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import axe from "axe-core";

const { BASE_URL, SERVER_LOG, SERVICE_KEY } = process.env;
export const PASSWORD = "correct horse battery";

// Script errors, policy violations and requests to other hosts, from any page.
export const mishaps = [];

// A new browser context, which is a device with cookies of its own, and its first tab.
export async function device(browser, options) {
  const context = await browser.newContext({ baseURL: BASE_URL, ...options });
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => mishaps.push(String(error.error())));
  context.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && mishaps.push(message.text()));
  context.on("request", (request) => request.url().startsWith(BASE_URL) || mishaps.push(`loaded ${request.url()}`));
  return context.newPage();
}

export async function press(scope, name) {
  const button = scope.getByRole("button", { name, exact: true });
  await button.waitFor();
  await button.page().waitForLoadState(); // until then, the page has no script
  await button.click();
}

export const follow = (scope, name) => scope.getByRole("link", { name, exact: true }).click();
export const sees = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();
export const reaches = (page, path) => page.waitForURL((url) => url.pathname === path);
export const confirm = (page, name) => press(page.locator("#confirm"), name);

export async function fill(scope, fields) {
  for (const [label, text] of Object.entries(fields)) await scope.getByLabel(label).filter({ visible: true }).fill(text);
}

export async function signIn(page, email, password = PASSWORD) {
  await fill(page, { "Email address": email, Password: password });
  await press(page, "Sign in");
}

// Opens a page, and waits until its event stream is open too.
export async function watch(page, arrive) {
  const stream = page.waitForResponse((response) => response.url().includes("/api/session/events") && response.ok());
  await arrive();
  await stream;
}

export async function manage(method, path, body) {
  const headers = { Authorization: `Bearer ${SERVICE_KEY}`, "Content-Type": "application/json" };
  const response = await fetch(`${BASE_URL}/api/v1${path}`, { method, headers, body: body && JSON.stringify(body) });
  const text = await response.text();
  assert.ok(response.ok, `${method} ${path}: ${text}`);
  return text && JSON.parse(text);
}

// Calls one of Better Auth's routes as a page's user, behind the page's back.
export async function callAs(page, path, data) {
  const csrf = (await page.context().cookies()).find((cookie) => cookie.name === "better-auth.csrf_token");
  const response = await page.request.post(`/api/auth${path}`, { data, headers: { "X-CSRF-Token": csrf.value } });
  assert.ok(response.ok(), await response.text());
  return response.json();
}

// Waits for a pattern in the server's log, where mail goes, and returns its group.
export async function logged(pattern) {
  for (let tries = 0; tries < 600; tries++, await sleep(100)) {
    const found = readFileSync(SERVER_LOG, "utf8").match(pattern);
    if (found) return found[1];
  }
  assert.fail(`the log never had ${pattern}`);
}

// Fails on a serious violation or on sideways scrolling: light on a desktop, then dark on a phone.
export async function audit(page) {
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of [["dark", 360], ["light", 1280]]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
    const serious = violations.filter((v) => v.impact === "serious" || v.impact === "critical");
    assert.deepEqual(serious.map((v) => `${v.id}: ${v.nodes[0].html}`), [], `${page.url()} in ${colorScheme}`);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${page.url()} is wider than ${width}`);
  }
}
