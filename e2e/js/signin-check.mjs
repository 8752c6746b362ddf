// Signs in with passkeys and SSO in Chromium, through the official clients.
//
//   node signin-check.mjs passkey|oidc|saml|button
//
// BASE_URL is the server. The page belongs to an app on another port, APP_PORT, which it must trust.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { withBrowser } from "./browser.mjs";

const { BASE_URL, APP_PORT } = process.env;
const APP = `http://localhost:${APP_PORT}`;

const { outputFiles: [bundle] } = await build({
  bundle: true,
  write: false,
  stdin: {
    resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    contents: `
      import { createAuthClient } from "better-auth/client";
      import { anonymousClient } from "better-auth/client/plugins";
      import { passkeyClient } from "@better-auth/passkey/client";
      import { ssoClient } from "@better-auth/sso/client";
      window.auth = createAuthClient({ baseURL: "${BASE_URL}", plugins: [passkeyClient(), ssoClient(), anonymousClient()] });`,
  },
});
const app = createServer((req, res) => {
  if (req.url === "/auth.js") return res.end(bundle.contents);
  res.writeHead(200, { "content-type": "text/html" }).end(`<script src="/auth.js"></script>`);
}).listen(APP_PORT, "127.0.0.1");
await once(app, "listening");

function ok({ data, error }) {
  assert.equal(error, null);
  return data;
}

const sessionOf = async (page) => ok(await page.evaluate(() => auth.getSession()));

async function passkey(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", hasResidentKey: true, hasUserVerification: true, isUserVerified: true },
  });
  const signUp = (email) => auth.signUp.email({ email, password: "correct horse battery", name: "Ada" });
  const { user } = ok(await page.evaluate(signUp, `${randomUUID()}@example.test`));

  const { id } = ok(await page.evaluate(() => auth.passkey.addPasskey({ name: "Laptop" })));
  const again = await page.evaluate(() => auth.passkey.addPasskey());
  assert.equal(again.error.code, "ERROR_AUTHENTICATOR_PREVIOUSLY_REGISTERED");

  ok(await page.evaluate(() => auth.signOut()));
  assert.equal(await sessionOf(page), null);
  assert.equal(ok(await page.evaluate(() => auth.signIn.passkey())).user.id, user.id);
  assert.equal((await sessionOf(page)).session.authMethod, "passkey");

  ok(await page.evaluate((id) => auth.passkey.updatePasskey({ id, name: "Work laptop" }), id));
  const list = ok(await page.evaluate(() => auth.passkey.listUserPasskeys()));
  assert.deepEqual(list.map((key) => [key.id, key.name, key.createdAt instanceof Date]), [[id, "Work laptop", true]]);

  ok(await page.evaluate((id) => auth.passkey.deletePasskey({ id }), id));
  ok(await page.evaluate(() => auth.signOut()));
  assert.equal((await page.evaluate(() => auth.signIn.passkey())).error.code, "PASSKEY_NOT_FOUND");
  assert.equal(await sessionOf(page), null);
}

async function arrivesAs(page, path, email, method) {
  await page.waitForURL(APP + path);
  const { session, user } = await sessionOf(page);
  assert.deepEqual([user.email, user.name, user.emailVerified, session.authMethod], [email, "Ada Lovelace", true, method]);
}

async function oidc(page) {
  const email = `${randomUUID()}@acme.example`;
  await page.evaluate((body) => void auth.signIn.sso(body), { email, callbackURL: `${APP}/by-domain` });
  await arrivesAs(page, "/by-domain", email, "oidc");

  ok(await page.evaluate(() => auth.signOut()));
  await page.evaluate((body) => void auth.signIn.social(body), { provider: "okta", callbackURL: `${APP}/social` });
  await arrivesAs(page, "/social", email, "oidc");
}

async function answerAtProvider(page, email) {
  await page.fill("[name=email]", email);
  await page.click("button");
  await page.click("form[method=post] button");
}

// The provider posts from another site, so the browser holds back every cookie at first.
async function saml(page) {
  const email = `${randomUUID()}@corp.example`;
  ok(await page.evaluate(() => auth.signIn.anonymous()));
  await page.evaluate((body) => void auth.signIn.sso(body), { providerId: "corp", callbackURL: `${APP}/done` });
  await answerAtProvider(page, email);
  await arrivesAs(page, "/done", email, "saml");
}

// The server's own sign-in page leads to a provider and back.
async function button(page) {
  await page.goto(`${BASE_URL}/signin?error=state_mismatch&redirect=${APP}/from-page`);
  await page.getByRole("alert").getByText("took too long").waitFor();
  await page.getByRole("button", { name: "Continue with Corp" }).click();
  await page.waitForURL((url) => url.hostname === "127.0.0.1");
  const email = `${randomUUID()}@corp.example`;
  await answerAtProvider(page, email);
  await arrivesAs(page, "/from-page", email, "saml");
}

try {
  await withBrowser(async (browser) => {
    for (const name of process.argv.slice(2)) {
      const page = await browser.newPage();
      page.setDefaultTimeout(90_000);
      await page.goto(APP);
      await { passkey, oidc, saml, button }[name](page);
    }
  });
} finally {
  app.close();
}
