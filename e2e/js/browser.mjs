// Chromium for the tests. The Go side finds the program and passes its path as CHROMIUM.
import assert from "node:assert/strict";
import { chromium } from "playwright-core";

// Runs use(browser) in a new headless Chromium, and closes it afterwards.
export async function withBrowser(use) {
  assert.ok(process.env.CHROMIUM, "CHROMIUM is not set");
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [
      "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
      "--disable-background-networking", "--disable-component-update",
      // The tests talk to loopback alone.
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1",
    ],
  });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}
