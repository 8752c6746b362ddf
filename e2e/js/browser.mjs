// Chromium for the tests. The Go side finds the program and passes its path as CHROMIUM.
import assert from "node:assert/strict";
import { chromium } from "playwright-core";

const commonFlags = [
  "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
  "--disable-background-networking", "--disable-component-update",
  // The tests talk to loopback alone.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1",
];

// Runs use(browser) in a new headless Chromium, and closes it afterwards.
export async function withBrowser(use) {
  assert.ok(process.env.CHROMIUM, "CHROMIUM is not set");
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: commonFlags,
  });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}

// Runs use(context) in a Chromium with a profile of its own, which some features need.
export async function withProfile(flags, use) {
  const context = await chromium.launchPersistentContext("", { executablePath: process.env.CHROMIUM, args: [...commonFlags, ...flags] });
  context.setDefaultTimeout(60_000);
  try {
    return await use(context);
  } finally {
    await context.close();
  }
}
