// Uses a server through Better Auth's official client, before and after a move to sojourn.
//
//   node import-check.mjs fill     on Better Auth: makes users, and prints what their devices hold
//   node import-check.mjs check    on sojourn, at the same address, with that output as DEVICES
//
// It also needs BASE_URL, ADMIN_EMAIL and ADMIN_PASSWORD.
import assert from "node:assert/strict";
import { createHash, createPrivateKey, randomBytes, sign } from "node:crypto";
import { createAuthClient } from "better-auth/client";
import { adminClient, anonymousClient, jwtClient, organizationClient } from "better-auth/client/plugins";
import { newPrivateJWK } from "./private-jwk.mjs";

const { BASE_URL, ADMIN_EMAIL, ADMIN_PASSWORD, DEVICES } = process.env;
const PASSWORD = "ｐassword-ﬁ, which NFKC changes";
const NEW_PASSWORD = "another long passphrase";

function browser(cookies = {}) {
  const jar = { ...cookies };
  const auth = createAuthClient({
    baseURL: BASE_URL,
    plugins: [adminClient(), anonymousClient(), jwtClient(), organizationClient({ teams: { enabled: true } })],
    fetchOptions: {
      async customFetchImpl(url, init) {
        const headers = new Headers(init.headers);
        headers.set("origin", BASE_URL);
        headers.set("cookie", Object.entries(jar).map((pair) => pair.join("=")).join("; "));
        const res = await fetch(url, { ...init, headers });
        for (const line of res.headers.getSetCookie()) {
          const [, name, value] = line.match(/^([^=]+)=([^;]*)/);
          if (value) jar[name] = value;
          else delete jar[name];
        }
        return res;
      },
    },
  });
  return { jar, auth };
}

async function ok(call) {
  const { data, error } = await call;
  assert.equal(error, null);
  return data;
}

// A passkey in software: ES256, with no attestation.
const sha256 = (data) => createHash("sha256").update(data).digest();
const hex = (text) => Buffer.from(text, "hex");
const clientData = (type, { challenge }) => Buffer.from(JSON.stringify({ type, challenge, origin: BASE_URL }));
const authenticatorData = (flags, counter) => Buffer.concat([sha256(new URL(BASE_URL).hostname), Buffer.of(flags, 0, 0, 0, counter)]);

function answer({ auth }, route, id, parts) {
  const response = Object.fromEntries(Object.entries(parts).map(([name, bytes]) => [name, bytes.toString("base64url")]));
  const body = { response: { id, rawId: id, type: "public-key", response, clientExtensionResults: {} } };
  return auth.$fetch(`/passkey/${route}`, { method: "POST", body });
}

async function registerPasskey(device) {
  const options = await ok(device.auth.$fetch("/passkey/generate-register-options"));
  const key = newPrivateJWK("ec", { namedCurve: "P-256" });
  const id = randomBytes(16);
  const cose = [hex("a5010203262001215820"), Buffer.from(key.x, "base64url"), hex("225820"), Buffer.from(key.y, "base64url")];
  const data = Buffer.concat([authenticatorData(0x45, 0), Buffer.alloc(16), Buffer.of(0, id.length), id, ...cose]);
  const cborHead = hex("a363666d74646e6f6e656761747453746d74a068617574684461746158"); // {fmt: "none", attStmt: {}, authData: …
  await ok(answer(device, "verify-registration", id.toString("base64url"), {
    clientDataJSON: clientData("webauthn.create", options),
    attestationObject: Buffer.concat([cborHead, Buffer.of(data.length), data]),
  }));
  return { id: id.toString("base64url"), key, handle: options.user.id };
}

async function signInByPasskey({ id, key, handle }, counter) {
  const device = browser();
  const clientDataJSON = clientData("webauthn.get", await ok(device.auth.$fetch("/passkey/generate-authenticate-options")));
  const data = authenticatorData(0x05, counter);
  const signature = sign("sha256", Buffer.concat([data, sha256(clientDataJSON)]), createPrivateKey({ key, format: "jwk" }));
  return answer(device, "verify-authentication", id, {
    clientDataJSON, authenticatorData: data, signature, userHandle: Buffer.from(handle, "base64url"),
  });
}

async function signUp(name) {
  const device = browser();
  const { user } = await ok(device.auth.signUp.email({ email: `${name}@example.test`, password: PASSWORD, name }));
  return { ...device, user };
}

async function signIn(email, password, more) {
  const device = browser();
  await ok(device.auth.signIn.email({ email, password, ...more }));
  return device;
}

// What a device sees, in the fields that must survive the move.
async function view({ auth }) {
  const pick = (object, fields) => Object.fromEntries(fields.split(" ").map((field) => [field, object[field] ?? null]));
  const byId = (rows, fields) => rows.map((row) => pick(row, fields)).sort((a, b) => a.id.localeCompare(b.id));
  const { session, user } = await ok(auth.getSession());
  const seen = {
    session: pick(session, "id userId createdAt expiresAt userAgent activeOrganizationId activeTeamId"),
    user: pick(user, "id email emailVerified name image role createdAt"),
    isAnonymous: Boolean(user.isAnonymous),
  };
  if (session.activeOrganizationId) {
    const full = await ok(auth.organization.getFullOrganization());
    seen.organization = pick(full, "id name slug metadata createdAt");
    seen.members = byId(full.members, "id userId role createdAt");
    seen.teams = byId(full.teams, "id name createdAt");
    seen.invitations = byId(full.invitations, "id email role status inviterId expiresAt");
  }
  return JSON.parse(JSON.stringify(seen));
}

async function fill() {
  const [ada, bob, eve] = [await signUp("ada"), await signUp("bob"), await signUp("eve")];
  const admin = await signIn(ADMIN_EMAIL, ADMIN_PASSWORD);
  await ok(admin.auth.token()); // makes the signing key, on which the import tries its secret
  await ok(ada.auth.updateUser({ name: "Ada Lovelace <'&\"> 愛", image: "https://example.com/ada.png" }));
  await ok(bob.auth.changePassword({ currentPassword: PASSWORD, newPassword: NEW_PASSWORD }));

  await ok(ada.auth.organization.create({ name: "Acme", slug: "acme", metadata: { plan: "gold" } }));
  const invitation = await ok(ada.auth.organization.inviteMember({ email: bob.user.email, role: "admin" }));
  await ok(ada.auth.organization.inviteMember({ email: "later@example.test", role: "member" }));
  await ok(bob.auth.organization.acceptInvitation({ invitationId: invitation.id }));
  const team = await ok(ada.auth.organization.createTeam({ name: "Support" }));
  await ok(ada.auth.organization.addTeamMember({ teamId: team.id, userId: bob.user.id }));
  await ok(bob.auth.organization.setActiveTeam({ teamId: team.id }));

  const passkey = await registerPasskey(ada);
  await ok(signInByPasskey(passkey, 7));
  const library = await signIn(ada.user.email, PASSWORD, { rememberMe: false });
  const guest = browser();
  await ok(guest.auth.signIn.anonymous());

  const left = await signIn(ada.user.email, PASSWORD);
  const dead = [{ ...left.jar }, eve.jar];
  await ok(left.auth.signOut());
  await ok(admin.auth.admin.banUser({ userId: eve.user.id, banReason: "spam" }));

  const live = {};
  for (const [name, device] of Object.entries({ ada, bob, admin, library, guest })) {
    live[name] = { jar: device.jar, view: await view(device) };
  }
  console.log(JSON.stringify({ live, dead, passkey }));
}

async function check() {
  const { live, dead, passkey } = JSON.parse(DEVICES);
  for (const { jar, view: before } of Object.values(live)) assert.deepEqual(await view(browser(jar)), before);
  for (const jar of dead) assert.equal(await ok(browser(jar).auth.getSession()), null);

  const refusal = async (email, password) => (await browser().auth.signIn.email({ email, password })).error?.code;
  assert.equal(await refusal("bob@example.test", PASSWORD), "INVALID_EMAIL_OR_PASSWORD");
  assert.equal(await refusal("eve@example.test", PASSWORD), "BANNED_USER");
  await signIn("bob@example.test", NEW_PASSWORD);
  await signIn("ada@example.test", PASSWORD);
  assert.equal((await ok(browser(live.admin.jar).auth.admin.listUsers({ query: {} }))).total, 5);

  assert.ok((await signInByPasskey(passkey, 7)).error, "the passkey's counter was lost");
  assert.equal((await ok(signInByPasskey(passkey, 8))).user.id, live.ada.view.user.id);

  await ok(browser(live.bob.jar).auth.signOut());
  assert.equal(await ok(browser(live.bob.jar).auth.getSession()), null);
  console.log("all is as it was");
}

await { fill, check }[process.argv[2]]();
