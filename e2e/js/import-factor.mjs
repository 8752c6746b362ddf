// Enrols a second factor on a real Better Auth server ("enrol"), and uses it after the import ("sign-in").
import assert from "node:assert/strict";
import { URI } from "otpauth";

const { BASE_URL, ENROLMENT } = process.env;
const password = "correct horse battery";

function browser() {
  const cookies = new Map();
  return async (route, body, status = 200) => {
    const headers = { "Content-Type": "application/json", Origin: BASE_URL, Cookie: [...cookies.values()].join("; ") };
    const response = await fetch(`${BASE_URL}/api/auth/${route}`, { method: "POST", headers, body: JSON.stringify(body) });
    for (const line of response.headers.getSetCookie()) cookies.set(line.split("=")[0], line.split(";")[0]);
    const reply = await response.json();
    assert.equal(response.status, status, `${route}: ${JSON.stringify(reply)}`);
    return reply;
  };
}

async function challenged() {
  const post = browser();
  assert.equal((await post("sign-in/email", { email: "ada@example.com", password })).twoFactorRedirect, true);
  return post;
}

if (process.argv[2] === "enrol") {
  const unfinished = browser();
  await unfinished("sign-up/email", { email: "bob@example.com", name: "Bob", password });
  await unfinished("two-factor/enable", { password });

  const post = browser();
  await post("sign-up/email", { email: "ada@example.com", name: "Ada", password });
  const enrolment = await post("two-factor/enable", { password });
  await post("two-factor/verify-totp", { code: URI.parse(enrolment.totpURI).generate() });
  await (await challenged())("two-factor/verify-backup-code", { code: enrolment.backupCodes[0] });
  console.log(JSON.stringify(enrolment));
} else {
  const { totpURI, backupCodes } = JSON.parse(ENROLMENT);
  assert.ok((await (await challenged())("two-factor/verify-totp", { code: URI.parse(totpURI).generate() })).token);
  const post = await challenged();
  await post("two-factor/verify-backup-code", { code: backupCodes[0] }, 401);
  assert.ok((await post("two-factor/verify-backup-code", { code: backupCodes[1] })).token);
  assert.ok((await browser()("sign-in/email", { email: "bob@example.com", password })).token);
}
