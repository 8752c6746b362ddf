// Lets Chromium bind its session to a key, and tries a copy of its cookies in another profile.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { withProfile } from "./browser.mjs";
import { follow, press, reaches, sees, signIn } from "./pages-kit.mjs";

const { BASE_URL, APP_URL, CONTROL_URL, CERTIFICATE_KEY } = process.env;
const control = async (name) => (await fetch(`${CONTROL_URL}/${name}`)).text();
const flags = [
  // The quota allows six signatures in nine minutes, and the server's clock runs faster here.
  "--enable-features=DeviceBoundSessions:RefreshQuota/false,EnableBoundSessionCredentialsSoftwareKeysForManualTesting",
  `--ignore-certificate-errors-spki-list=${CERTIFICATE_KEY}`,
];
const check = `${BASE_URL}/api/auth/list-sessions`;
const status = async (page, url) => (await page.goto(url)).status();
const isBound = async (page) => (await (await page.goto(check)).json())[0].bound;

async function until(what, condition) {
  for (let tries = 0; !(await condition()); tries++, await sleep(100)) assert.ok(tries < 600, `never ${what}`);
}

// The browser's clock has not moved, so its short cookie is removed by hand.
async function letProofExpire(context) {
  await control("later");
  await context.clearCookies({ name: /session_proof$/ });
}

await withProfile(flags, async (context) => {
  const page = await context.newPage();
  await page.goto(`${BASE_URL}/signin`);
  await signIn(page, "ada@example.com");
  await reaches(page, "/account");
  await until("registered", async () => (await control("registered")) === "1");

  if (process.argv[2] === "no-file") {
    for (let visit = 0; visit < 3; visit++) {
      await letProofExpire(context);
      assert.equal(await status(page, APP_URL), 200);
      assert.equal(await isBound(page), false);
    }
    return;
  }
  await until("had a proof", async () => (await isBound(page)) && (await context.cookies()).some(({ name }) => name.endsWith("session_proof")));
  const cookies = await context.cookies();
  const guarded = process.argv[2] === "site" ? APP_URL : check;

  await withProfile(flags, async (other) => {
    const copy = await other.newPage();
    await other.addCookies(cookies);
    assert.equal(await status(copy, guarded), 200);
    for (let refresh = 0; refresh < 3; refresh++) {
      await letProofExpire(context);
      assert.equal(await status(page, guarded), 200);
      assert.equal(await status(copy, guarded), 401);
    }
    await copy.goto(check);
    await copy.evaluate(() => fetch("/api/auth/sign-out", { method: "POST" }));
  });

  await control("restart");
  await letProofExpire(context);
  assert.equal(await status(page, guarded), 200);

  await control("outage");
  await letProofExpire(context);
  assert.equal(await status(page, guarded), 503);
  await control("recovery");
  await until("came back after the outage", async () => (await status(page, guarded)) === 200);

  await page.goto(BASE_URL.replace("auth.acme", "elsewhere"));
  await letProofExpire(context);
  await follow(page, "Account");
  await sees(page, "Bound to device");
  await press(page, "Sign out");
  await reaches(page, "/signin");
  assert.equal(await control("registered"), "0");
});
