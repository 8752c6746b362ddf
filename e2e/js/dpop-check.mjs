// Logs in, refreshes and calls a Go service with oauth4webapi's DPoP. The function post is the client of docs/binding.md.
import assert from "node:assert/strict";
import * as oauth from "oauth4webapi";

const { BASE_URL, SERVICE_URL } = process.env;
const insecure = { [oauth.allowInsecureRequests]: true };
const newKey = async () => oauth.DPoP({}, await oauth.generateKeyPair("ES256"));

async function post(key, path, body) {
  const url = new URL(path, BASE_URL);
  const headers = new Headers({ "Content-Type": "application/json" });
  await key.addProof(url, headers, "POST");
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

const call = (key, token, url, options) =>
  oauth.protectedResourceRequest(token, "GET", new URL(url), undefined, undefined, { DPoP: key, ...insecure, ...options });
const refused = (request, error) => assert.rejects(request, ({ cause: [{ scheme, parameters }] }) => scheme === "dpop" && parameters.error === error);

const [key, thief] = [await newKey(), await newKey()];
const first = await post(key, "/api/v1/signup", { email: "ada@example.com", password: "correct horse battery" });
assert.equal(first.tokenType, "DPoP");
const { accessToken, refreshToken } = await post(key, "/api/v1/refresh", { refreshToken: first.refreshToken });

for (const url of [`${SERVICE_URL}/offline`, `${SERVICE_URL}/online`, `${BASE_URL}/api/session/verify`]) {
  let sent;
  const recording = { [oauth.customFetch]: (address, init) => fetch(address, (sent = init)) };
  assert.equal((await call(key, accessToken, url, recording)).status, 200, url);
  await refused(call(key, accessToken, url, { [oauth.customFetch]: (address) => fetch(address, sent) }), "invalid_dpop_proof");
  await refused(call(thief, accessToken, url), "invalid_token");
  await refused(call(undefined, accessToken, url), "invalid_token");
}
for (const path of ["/api/v1/refresh", "/api/v1/logout"]) assert.equal((await post(thief, path, { refreshToken })).error, "invalid_dpop_proof");
assert.equal((await post(key, "/api/v1/refresh", { refreshToken })).tokenType, "DPoP");
