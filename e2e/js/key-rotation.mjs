// Verifies access tokens with jose, through one cached key set, while the signing key rotates.
//
//   BASE_URL, SERVICE_KEY   the server
//   SOJOURN                 its binary, for `keys rotate`
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { createLocalJWKSet, jwtVerify } from "jose";

const { BASE_URL, SERVICE_KEY, SOJOURN } = process.env;

async function call(path, body) {
  const init = body && { method: "POST", body: JSON.stringify(body), headers: { authorization: `Bearer ${SERVICE_KEY}` } };
  const res = await fetch(BASE_URL + path, init);
  assert.ok(res.ok, `${path}: ${res.status}`);
  return res.json();
}

const published = () => call("/.well-known/jwks.json");
const verify = (token, keys) => jwtVerify(token, createLocalJWKSet(keys), { issuer: BASE_URL, audience: BASE_URL });

const user = await call("/api/v1/users", { email: "ada@example.test" });
let tokens = await call("/api/v1/sessions", { userId: user.id, kind: "token" });
const issued = [];

// Verifies a new token against `keys` alone, and returns its header.
async function next(keys) {
  tokens = await call("/api/v1/refresh", { refreshToken: tokens.refreshToken });
  issued.push(tokens.accessToken);
  const { payload, protectedHeader } = await verify(tokens.accessToken, keys);
  assert.deepEqual([payload.sub, payload.sid, payload.email], [user.id, tokens.session.id, user.email]);
  for (const claim of ["iat", "exp", "jti", "role", "org_id", "modules"]) assert.ok(claim in payload, `no ${claim}`);
  return protectedHeader;
}

function rotate(alg, after) {
  execFileSync(SOJOURN, ["keys", "rotate", "--alg", alg, "--after", after]);
}

let signing = await next(await published());
assert.equal(signing.alg, "EdDSA");

for (const alg of ["ES256", "RS256", "EdDSA"]) {
  const before = await published();
  rotate(alg, "1h");
  const during = await published();
  assert.equal(during.keys.length, before.keys.length + 1, "the new key is published at once");
  assert.equal((await next(before)).kid, signing.kid, "and does not sign yet, so an old cache still does");

  rotate(alg, "2s");
  const cached = await published();
  const fresh = cached.keys.find((key) => !during.keys.some((old) => old.kid === key.kid));
  assert.deepEqual(["d", "p", "q"].filter((field) => field in fresh), [], "private fields");
  for (let tries = 0; signing.kid !== fresh.kid; tries++, await sleep(200)) {
    assert.ok(tries < 300, `the ${alg} key never signed`);
    signing = await next(cached);
  }
  assert.equal(signing.alg, alg);

  const after = await published();
  for (const token of issued) await verify(token, after);
  for (const token of [issued[0], issued.at(-1)]) assert.equal((await call("/api/v1/introspect", { token })).active, true);
  console.log(`ok ${alg}`);
}
