// Walks the pages for addresses, the second factor and fresh proof in Chromium. SCREENSHOTS names a folder to save them in.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { TOTP } from "otpauth";
import { withBrowser } from "./browser.mjs";
import { audit, device, fill, follow, mishaps, PASSWORD, press, reaches, sees, signIn } from "./pages-kit.mjs";

const { BASE_URL, SCREENSHOTS } = process.env;
const pages = "/api/auth/pages";
const control = async (name) => (await fetch(`${BASE_URL}/control/${name}`)).text();

let linksRead = 0;
async function mailedLink() {
  for (let tries = 0; tries < 600; tries++, await sleep(100)) {
    const links = (await control("log")).match(/http:[^\s"\\]+[?&]token=[^\s"\\]+/g)?.filter((link) => !link.includes("/setup?")) ?? [];
    if (links.length > linksRead) return links[linksRead++];
  }
  assert.fail("no link was mailed");
}

async function look(page, name) {
  await audit(page);
  for (const width of SCREENSHOTS ? [360, 1280] : []) {
    await page.setViewportSize({ width, height: 700 });
    await page.screenshot({ path: `${SCREENSHOTS}/${name}-${width}.png`, fullPage: true });
  }
}

await withBrowser(async (browser) => {
  const page = await device(browser);
  await page.goto(`${pages}/signup`);
  await fill(page, { Name: "Ada", "Email address": "ada@example.com", Password: PASSWORD });
  await press(page, "Create account");
  await reaches(page, `${pages}/account`);
  await follow(page, "Set up");
  await sees(page, "First verify that");

  // The link is opened on another device, which is asked for the password.
  const phone = await device(browser);
  await phone.goto(await mailedLink());
  await sees(phone, "This was not me");
  await look(phone, "verify");
  await fill(phone, { Password: PASSWORD });
  await press(phone, "Verify my address");
  await reaches(phone, `${pages}/signin`);

  await page.reload();
  await fill(page, { Password: PASSWORD });
  await press(page, "Continue");
  await sees(page, "Scan this with the app");
  await page.waitForFunction(() => document.querySelector(".qr-code").naturalWidth > 0);
  await look(page, "setup");
  const app = new TOTP({ secret: (await page.locator("code").textContent()).replaceAll(" ", "") });
  const nextCode = async () => app.generate({ timestamp: Number(await control("wait")) });
  const backupCodes = await page.locator(".backup-codes li").allTextContents();
  assert.equal(backupCodes.length, 10);
  await fill(page, { "Six-digit code": await nextCode() });
  await press(page, "Turn on");
  await sees(page, "Backup codes left: 10");
  await look(page, "account");

  await press(page, "Sign out");
  await reaches(page, `${pages}/signin`);
  await signIn(page, "ada@example.com");
  await reaches(page, `${pages}/two-factor`);
  await fill(page, { "Six-digit code": "12345" });
  await press(page, "Continue");
  await page.locator(".form-error:not(:empty)").waitFor();
  await look(page, "code");
  await fill(page, { "Six-digit code": await nextCode() });
  await press(page, "Continue");
  await reaches(page, `${pages}/account`);
  const admitted = await page.goto("/billing");
  assert.deepEqual([admitted.url(), admitted.status()], [`${BASE_URL}/billing`, 200]);

  const code = await nextCode();
  await page.goto("/billing");
  await reaches(page, `${pages}/confirm`);
  await look(page, "confirm");
  await page.getByLabel("Code from your authenticator app").fill(code);
  await press(page, "Confirm");
  await reaches(page, "/billing");

  await phone.goto(`${pages}/signin?method=link`);
  await fill(phone, { "Email address": "ada@example.com" });
  await press(phone, "Email me a link");
  await sees(phone, "Check your inbox");
  await phone.goto(await mailedLink());
  await look(phone, "magic-link");
  await press(phone, "Sign in");
  await follow(phone, "Use a backup code instead");
  await fill(phone, { "Backup code": backupCodes[0] });
  await press(phone, "Continue");
  await sees(phone, "Backup codes left: 9");

  await press(phone, "New backup codes");
  await fill(phone.locator("#backup-codes-dialog"), { Password: PASSWORD });
  await press(phone, "Replace codes");
  await sees(phone, "Save your backup codes");
  await audit(phone);
  await follow(phone, "Done");

  await press(phone, "Change address");
  await fill(phone, { "New address": "lovelace@example.com" });
  await press(phone.locator("#address-dialog"), "Send a link");
  await phone.goto(await mailedLink());
  await press(phone, "Change my address");
  await reaches(phone, `${pages}/account`);
  await sees(phone, "lovelace@example.com");

  await press(phone, "Delete account");
  await fill(phone.locator("#delete-dialog"), { Password: PASSWORD });
  await press(phone, "Delete for good");
  await reaches(phone, `${pages}/signin`);
  assert.deepEqual(mishaps, []);
});
