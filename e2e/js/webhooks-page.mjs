// An admin finds failed deliveries on /admin and sends them again. The script is the webhook's endpoint too.
//
//   BASE_URL, SERVICE_KEY, CHROMIUM
//   HOOK_PORT     where the server posts its user.created events
//   SCREENSHOTS   optional: a folder for pictures of the pages
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { withBrowser } from "./browser.mjs";
import { audit, device, follow, manage, mishaps, PASSWORD, press, reaches, sees, signIn } from "./pages-kit.mjs";

const { HOOK_PORT, SCREENSHOTS } = process.env;

let status = 502;
const endpoint = createServer((_, res) => res.writeHead(status).end()).listen(HOOK_PORT, "127.0.0.1");
await once(endpoint, "listening");

async function until(holds) {
  for (let tries = 0; !holds((await manage("GET", "/webhooks")).webhooks[0]); tries++, await sleep(100)) assert.ok(tries < 600, `never ${holds}`);
}

async function inspect(page, name) {
  await audit(page);
  for (const width of SCREENSHOTS ? [390, 1280] : []) {
    await page.setViewportSize({ width, height: 800 });
    await page.screenshot({ path: `${SCREENSHOTS}/${name}-${width}.png`, fullPage: true });
  }
}

await manage("POST", "/users", { email: "root@example.test", password: PASSWORD, role: "admin" });
await manage("POST", "/users", { email: "ada@example.test" });
await until((webhook) => webhook.retrying === 2);

await withBrowser(async (browser) => {
  const page = await device(browser);
  await page.goto("/admin");
  await signIn(page, "root@example.test");
  await follow(page, "Webhooks");
  await reaches(page, "/admin/webhooks");
  await sees(page, "Failing");
  assert.ok(!(await page.content()).includes("hunter2"), "the URL's query is shown");
  await inspect(page, "list");

  await page.getByRole("link", { name: "Details" }).first().click();
  await sees(page, "The endpoint answered 502");
  await inspect(page, "failing");
  await press(page.getByRole("row").nth(1), "Send again");
  await sees(page, "The delivery is being sent again.");

  await press(page, "Send all again");
  await sees(page, "The failed deliveries are being sent again.");
  status = 200;
  await manage("POST", `/webhooks/${page.url().split("/").pop()}/resend`, {});
  await until((webhook) => webhook.retrying === 0);
  await page.reload();
  await sees(page, "No failed deliveries");
  await sees(page, "Working");
  await inspect(page, "working");
});

const { events } = await manage("GET", "/audit?type=webhook.resent");
assert.deepEqual(events.filter((e) => e.actorType === "admin").map((e) => "eventId" in e.detail), [false, true]);
assert.deepEqual(mishaps, []);
endpoint.close();
endpoint.closeAllConnections();
