// Walks the branded pages in Chromium, as someone whose address is not ASCII and who pastes their code with a space.
import assert from "node:assert/strict";
import { withBrowser } from "./browser.mjs";
import { audit, device, fill, logged, mishaps, press, reaches, sees } from "./pages-kit.mjs";

await withBrowser(async (browser) => {
  const page = await device(browser);
  await page.goto("/signin?method=code");
  await sees(page, "Acme Cloud");
  assert.ok(await page.locator(".brand img").evaluate((image) => image.naturalWidth > 0), "the logo did not load");
  assert.equal(await page.locator("button.primary:visible").evaluate((button) => getComputedStyle(button).backgroundColor), "rgb(255, 221, 0)");
  await audit(page);

  await fill(page, { "Email address": "zoë@mühle.test" });
  await press(page, "Email me a code");
  const code = await logged(/code=(\d{6})/);
  await fill(page, { "Six-digit code": `${code.slice(0, 3)} ${code.slice(3)}` });
  await press(page, "Continue");
  await reaches(page, "/account");
  await sees(page, /zoë@/);
  assert.equal(await page.getByRole("link", { name: "Back to the app" }).getAttribute("href"), "https://app.acme.example");
  await audit(page);
  assert.deepEqual(mishaps, []);
});
