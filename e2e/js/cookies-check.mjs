// Changes the cookie settings of a live site under a browser. cookies_test.go has the site.
import assert from "node:assert/strict";
import { withBrowser } from "./browser.mjs";
import { device, signIn } from "./pages-kit.mjs";

const { BASE_URL, APP_URL, CONTROL_URL, EMAIL } = process.env;
const SESSION = "better-auth.session_token";

const configure = (name) => fetch(`${CONTROL_URL}/configure/${name}`);
const liveSessions = async () => (await fetch(`${CONTROL_URL}/live-sessions`)).json();
// The cookie by which a browser is known opens no session, and outlasts a sign-out on purpose.
const cookiesOf = async (page) => (await page.context().cookies()).filter(({ name }) => !name.endsWith("known_browser"));
const sessionCookies = async (page) => (await cookiesOf(page)).filter(({ name }) => name.endsWith(SESSION));

async function signInAt(page, start, end) {
  await page.goto(start);
  await signIn(page, EMAIL);
  await page.waitForURL(end);
}

async function arrives(page, url) {
  await page.goto(url);
  assert.equal(page.url(), url);
}

// A file that sojourn serves to anyone gives a script its origin, and runs none of its own.
async function post(page, path, body) {
  await page.goto(`${BASE_URL}/healthz`);
  const init = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  assert.equal(await page.evaluate(async ([url, options]) => (await fetch(url, options)).status, [`/api/auth${path}`, init]), 200);
}

async function signOutLeavesNothing(page) {
  await post(page, "/sign-out", {});
  assert.deepEqual(await cookiesOf(page), []);
  assert.equal(await liveSessions(), 0);
}

const account = `${BASE_URL}/account`;
const reports = `${APP_URL}/reports`;

const checks = {
  async "turning the domain on keeps the browser signed in, on the app's host too"(page) {
    await configure("host");
    await signInAt(page, account, account);
    await configure("domain");
    await arrives(page, reports);
    await arrives(page, account);
    await signOutLeavesNothing(page);
  },

  async "turning it off keeps the browser signed in, and it can still sign out"(page) {
    await configure("domain");
    await signInAt(page, reports, reports);
    await configure("host");
    await arrives(page, account);
    await signOutLeavesNothing(page);
  },

  async "a sign-in after each change leaves one cookie and one session"(page) {
    for (const name of ["host", "domain", "host", "domain"]) {
      await configure(name);
      await post(page, "/sign-in/email", { email: EMAIL, password: "correct horse battery" });
      await arrives(page, account);
      assert.equal((await sessionCookies(page)).length, 1);
      assert.equal(await liveSessions(), 1);
    }
    await signOutLeavesNothing(page);
  },

  async "two live sessions under one name both end at sign-out"(page) {
    await configure("host");
    await signInAt(page, account, account);
    await page.goto(`${BASE_URL}/healthz`);
    const first = await cookiesOf(page);
    await page.context().clearCookies();
    await configure("domain");
    await signInAt(page, reports, reports);
    await page.context().addCookies(first);
    await arrives(page, account);
    assert.equal((await sessionCookies(page)).length, 2);
    await signOutLeavesNothing(page);
  },

  async "a public suffix as the domain does not lose the sign-in"(page) {
    await configure("suffix");
    await signInAt(page, account, account);
    await signOutLeavesNothing(page);
  },

  async "a lifetime beyond the browser's limit gives the longest cookie that it keeps"(page) {
    await configure("years");
    await signInAt(page, account, account);
    const [{ expires }] = await sessionCookies(page);
    assert.equal(Math.round((expires - Date.now() / 1000) / 86_400), 400);
    await signOutLeavesNothing(page);
  },

  async "a sign-in under a new prefix replaces the session of the old one"(page) {
    await configure("host");
    await signInAt(page, account, account);
    await page.goto(`${BASE_URL}/healthz`);
    await configure("secure");
    await signInAt(page, account, account);
    assert.ok((await sessionCookies(page)).some(({ name, secure }) => secure && name === `__Secure-${SESSION}`));
    assert.equal(await liveSessions(), 1);
  },
};

await withBrowser(async (browser) => {
  for (const [name, check] of Object.entries(checks)) {
    console.log(name);
    const page = await device(browser);
    await check(page);
    await page.context().close();
  }
});
