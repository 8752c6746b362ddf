// Sends the same bad requests to a stock Better Auth server and to sojourn, and compares the status, code
// and message of each refusal. Where Better Auth gives no code, only the status is compared.
//
//   BASE_URL, PEER_URL            the two servers, each with an empty database; the peer needs MORE=1
//   ADMIN_EMAIL, ADMIN_PASSWORD   an admin of both
const password = "correct horse battery";
const foreign = "https://foreign.example";
const unknown = "00000000-0000-4000-8000-000000000000";

async function tour(baseURL) {
  const refusals = [];
  // A browser is a function of a path and, for a POST, a body.
  function browser(name) {
    const jar = new Map();
    return async (path, body, headers) => {
      const res = await fetch(`${baseURL}/api/auth/${path}`, {
        method: body === undefined ? "GET" : "POST",
        body: typeof body === "object" ? JSON.stringify(body) : body,
        headers: { origin: baseURL, "content-type": "application/json", cookie: [...jar.values()].join("; "), ...headers },
        redirect: "manual",
      });
      for (const [pair] of res.headers.getSetCookie().map((line) => line.split(";"))) jar.set(pair.split("=")[0], pair);
      const data = await res.json().catch(() => null);
      const { code, message } = res.ok ? {} : (data ?? {});
      refusals.push({ request: `${name} ${path.split("?")[0]} ${Object.keys(Object(body) === body ? body : {})}`, status: res.status, code, message });
      return data;
    };
  }
  const [visitor, ada, bob, guest, root] = ["visitor", "ada", "bob", "guest", "root"].map(browser);
  const email = "ada@example.test";
  const { user } = await ada("sign-up/email", { email, password, name: "Ada" });
  const { user: other } = await bob("sign-up/email", { email: "bob@example.test", password, name: "Bob" });
  const { user: admin } = await root("sign-in/email", { email: process.env.ADMIN_EMAIL, password: process.env.ADMIN_PASSWORD });

  await visitor("sign-up/email", { email, password, name: "Twin" });
  await visitor("sign-up/email", { email: "nobody", password, name: "X" });
  await visitor("sign-up/email", { email: "x@example.test", password: "short", name: "X" });
  await visitor("sign-up/email", { email: "x@example.test", password, name: "X", role: "admin" });
  await visitor("sign-up/email", { email: "x@example.test", password, name: "X", callbackURL: foreign });
  await visitor("sign-in/email", { email, password: "not the password" });
  await visitor("sign-in/email", { email: "nobody", password });
  await visitor("sign-in/email", { email });
  await visitor("sign-in/email", "{");
  await visitor("sign-in/email", { email, password }, { origin: foreign });
  await visitor("sign-in/social", { provider: "nobody" });
  await visitor("get-session", {});
  await visitor("list-sessions");
  await visitor("token");
  await visitor("request-password-reset", { email: "nobody" });
  await visitor("request-password-reset", { email, redirectTo: foreign });
  await visitor("reset-password", { token: "wrong", newPassword: password });
  await visitor("reset-password", { newPassword: password });
  await visitor("verify-email?token=wrong");
  await visitor("send-verification-email", { email: "nobody" });
  await visitor("email-otp/send-verification-otp", { email: "nobody", type: "sign-in" });
  await visitor("email-otp/send-verification-otp", { email, type: "other" });
  await visitor("sign-in/email-otp", { email, otp: "000000" });
  await visitor("email-otp/verify-email", { email, otp: "000000" });
  await visitor("email-otp/check-verification-otp", { email, otp: "000000", type: "sign-in" });
  await visitor("email-otp/reset-password", { email, otp: "000000", password });

  await ada("send-verification-email", { email: other.email });
  await ada("change-password", { currentPassword: "not the password", newPassword: password });
  await ada("change-password", { currentPassword: password, newPassword: "short" });
  await ada("update-user", { email: "new@example.test" });
  await ada("update-user", { role: "admin" });
  await ada("update-user", {});
  await ada("delete-user", { password: "not the password" });
  await ada("revoke-session", {});
  await ada("delete-anonymous-user", {});
  await ada("passkey/delete-passkey", { id: unknown });
  await guest("sign-in/anonymous", {});
  await guest("sign-in/anonymous", {});
  await guest("change-password", { currentPassword: password, newPassword: password });
  await guest("delete-user", { password });

  // Each route of an organization: with none active, then with one that does not exist, then with another's.
  const { id: organizationId, members } = await bob("organization/create", { name: "Acme", slug: "acme" });
  for (const named of [{}, { organizationId: unknown }, { organizationId }]) {
    for (const route of ["get-organization", "get-full-organization", "list-members", "list-invitations", "list-teams", "get-active-member-role"]) {
      await ada(`organization/${route}?${new URLSearchParams(named)}`);
    }
    await ada("organization/update", { ...named, data: { name: "Mine" } });
    await ada("organization/invite-member", { ...named, email: "x@example.test", role: "member" });
    await ada("organization/update-member-role", { ...named, memberId: members[0].id, role: "member" });
    await ada("organization/remove-member", { ...named, memberIdOrEmail: other.email });
    await ada("organization/create-team", { ...named, name: "Mine" });
    await ada("organization/delete", named);
    await ada("organization/leave", named);
    await ada("organization/set-active", named);
  }
  await ada("organization/create", { name: "", slug: "empty" });
  await ada("organization/create", { name: "Empty", slug: "" });
  await ada("organization/get-active-member");
  await ada(`organization/get-invitation?id=${unknown}`);
  for (const verb of ["accept", "reject", "cancel"]) await ada(`organization/${verb}-invitation`, { invitationId: unknown });
  await bob("organization/invite-member", { email: "nobody", role: "member" });
  await bob("organization/invite-member", { email, role: "wizard" });
  await bob("organization/update-member-role", { memberId: unknown, role: "member" });
  await bob("organization/remove-member", { memberIdOrEmail: email });
  await bob("organization/update-team", { teamId: unknown, data: { name: "X" } });
  await bob("organization/remove-team", { teamId: unknown });
  await bob("organization/set-active-team", { teamId: unknown });
  await bob("organization/add-team-member", { teamId: unknown, userId: other.id });

  await ada("admin/ban-user", { userId: other.id });
  await ada("admin/impersonate-user", { userId: other.id });
  await ada("admin/stop-impersonating", {});
  await root("admin/create-user", { email: "nobody", name: "X" });
  await root("admin/update-user", { userId: user.id, data: {} });
  await root("admin/update-user", { userId: user.id, data: { password } });
  await root("admin/update-user", { userId: user.id, data: { email: other.email } });
  await root("admin/remove-user", { userId: admin.id });
  for (const route of ["remove-user", "unban-user", "impersonate-user"]) await root(`admin/${route}`, { userId: unknown });
  await root("admin/ban-user", { userId: user.id });
  await visitor("sign-in/email", { email, password });
  return refusals;
}

// The messages of these codes name a field, in words that belong to each server's validator.
const namesAField = new Set(["VALIDATION_ERROR"]);

function agree(want, got) {
  if (want.status !== got.status) return false;
  return !want.code || (want.code === got.code && (want.message === got.message || namesAField.has(want.code)));
}

const show = ({ status, code = "", message = "" }) => `${status} ${code} "${message}"`;
const [want, got] = await Promise.all([tour(process.env.PEER_URL), tour(process.env.BASE_URL)]);
const found = want.flatMap((refusal, i) => (agree(refusal, got[i]) ? [] : [`${i} ${refusal.request}: ${show(got[i])}, want ${show(refusal)}`]));
console.log([...found, `${want.length} requests, ${found.length} differences`].join("\n"));
process.exitCode = found.length ? 1 : 0;
