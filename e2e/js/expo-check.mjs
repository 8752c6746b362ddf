// Runs the client of examples/expo, with Better Auth's own Expo plugin, on the stand-in phone of expo-phone.mjs.
//
//   EXPO_PUBLIC_SOJOURN_URL   the server, with github and google as providers
//   EMAIL                     the address that both of them vouch for
//   ID_TOKEN                  a token from google
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const { EXPO_PUBLIC_SOJOURN_URL: SERVER, EMAIL, ID_TOKEN } = process.env;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const NATIVE = ["react-native", "expo-constants", "expo-linking", "expo-network", "expo-secure-store", "expo-web-browser"];
await build({
  bundle: true,
  format: "esm",
  platform: "node",
  outfile: "app.mjs",
  tsconfigRaw: {},
  nodePaths: [here("node_modules")],
  alias: Object.fromEntries(NATIVE.map((name) => [name, here("expo-phone.mjs")])),
  stdin: {
    resolveDir: here("."),
    contents: `export { auth } from "../../examples/expo/auth.ts"; export { browserCookies } from "./expo-phone.mjs";`,
  },
});
const { auth, browserCookies } = await import(pathToFileURL(resolve("app.mjs")));

async function ok(call) {
  const { data, error } = await call;
  assert.equal(error, null);
  return data;
}

async function signedInBy(method) {
  const { session, user } = await ok(auth.getSession());
  assert.deepEqual([user.email, session.authMethod, session.platform], [EMAIL, method, "mobile"]);
  assert.deepEqual((await ok(auth.listSessions())).map((s) => [s.id, s.platform]), [[session.id, "mobile"]]);
  const page = await fetch(`${SERVER}/account`, { headers: { cookie: await auth.getCookie() } });
  assert.match(await page.text(), / on a phone/);
  assert.deepEqual([...browserCookies.keys()].filter((name) => !name.endsWith(".state")), [], "the browser's cookies");
}

async function signOut() {
  await ok(auth.signOut());
  assert.equal(await ok(auth.getSession()), null);
}

const credentials = { email: EMAIL, password: "correct horse battery" };
await ok(auth.signIn.email(credentials));
await signedInBy("emailAndPassword");

await ok(auth.linkSocial({ provider: "github", callbackURL: "/settings" }));
const [, github] = await ok(auth.listAccounts());
assert.equal(github.providerId, "github");
assert.match((await ok(auth.getAccessToken({ accountId: github.id }))).accessToken, /^access-/);
assert.equal((await ok(auth.accountInfo({ query: { accountId: github.id } }))).user.email, EMAIL);
await ok(auth.unlinkAccount({ accountId: github.id }));
await signOut();

await ok(auth.signIn.social({ provider: "github", callbackURL: "/" }));
await signedInBy("github");
await signOut();

const byToken = { provider: "google", idToken: { token: ID_TOKEN } };
await ok(auth.signIn.social(byToken));
await signedInBy("google");
await signOut();
assert.equal((await auth.signIn.social(byToken)).error.code, "INVALID_TOKEN");
