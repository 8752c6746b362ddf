// Calls every route of Better Auth's organization and admin plugins through the official client, once
// against a stock Better Auth server and once against sojourn, and compares what comes back: the status,
// code and message of each refusal, and the fields and types of each reply. sojourn may add fields.
//
//   BASE_URL, PEER_URL            the two servers, each with an empty database
//   ADMIN_EMAIL, ADMIN_PASSWORD   an admin of both
import { createAuthClient } from "better-auth/client";
import { adminClient, organizationClient } from "better-auth/client/plugins";

const PASSWORD = "correct horse battery";

function browser(baseURL) {
  const jar = new Map();
  return createAuthClient({
    baseURL,
    plugins: [organizationClient({ teams: { enabled: true } }), adminClient()],
    fetchOptions: {
      async customFetchImpl(url, init) {
        const headers = new Headers(init.headers);
        headers.set("origin", baseURL);
        headers.set("cookie", [...jar.values()].join("; "));
        const res = await fetch(url, { ...init, headers });
        for (const [pair] of res.headers.getSetCookie().map((line) => line.split(";"))) jar.set(pair.split("=")[0], pair);
        return res;
      },
    },
  });
}

async function tour(baseURL) {
  const steps = [];
  // as(client, plugin)("method", input) makes a call, notes its outcome and returns its data.
  const as = (client, plugin) => async (method, input) => {
    const { data, error } = await client[plugin][method](input);
    steps.push({ name: `${plugin}.${method}`, outcome: error ? { status: error.status, code: error.code, message: error.message } : { data } });
    return data;
  };
  const root = browser(baseURL);
  await root.signIn.email({ email: process.env.ADMIN_EMAIL, password: process.env.ADMIN_PASSWORD });
  const admin = as(root, "admin");

  async function person(name) {
    const email = `${name}@example.test`;
    const { user } = await admin("createUser", { email, name, password: PASSWORD, role: ["user"] });
    await admin("updateUser", { userId: user.id, data: { emailVerified: true, image: "/face.png" } });
    const client = browser(baseURL);
    await client.signIn.email({ email, password: PASSWORD });
    return [as(client, "organization"), user, as(client, "admin")];
  }
  const [owner, olga] = await person("olga");
  const [guest, ada, notAdmin] = await person("ada");

  await owner("getFullOrganization");
  await owner("getActiveMember");
  await owner("checkSlug", { slug: "acme" });
  const { id: organizationId, members } = await owner("create", { name: "Acme", slug: "acme", metadata: { plan: "pro" } });
  await owner("checkSlug", { slug: "acme" });
  await guest("create", { name: "Twin", slug: "acme" });
  await owner("update", { data: { logo: "/logo.png", metadata: { plan: "max" } } });
  await owner("list");
  await owner("getOrganization", { query: { organizationSlug: "acme" } });
  await owner("hasPermission", { permissions: { organization: ["delete"], team: ["create"] } });
  await owner("hasPermission", { permissions: { rocket: ["launch"] } });

  const { id: teamId } = await owner("createTeam", { name: "Blue" });
  await owner("updateTeam", { teamId, data: { name: "Green" } });
  const invite = () => owner("inviteMember", { email: ada.email, role: "member", teamId });
  await guest("rejectInvitation", { invitationId: (await invite()).id });
  await owner("cancelInvitation", { invitationId: (await invite()).id });
  const { id: invitationId } = await invite();
  await invite();
  await owner("inviteMember", { email: ada.email, role: "member", resend: true });
  await owner("listInvitations");
  await owner("getInvitation", { query: { id: invitationId } });
  await guest("getInvitation", { query: { id: invitationId } });
  await guest("listUserInvitations");
  await guest("listMembers", { query: { organizationId } });
  await guest("update", { organizationId, data: { name: "Mine" } });
  const { member } = await guest("acceptInvitation", { invitationId });
  await invite();

  await guest("getFullOrganization");
  await guest("getActiveMember");
  await guest("getActiveMemberRole", { query: { userId: olga.id } });
  await guest("listMembers", { query: { filterField: "role", filterOperator: "in", filterValue: ["owner", "admin"] } });
  await guest("listTeams");
  await guest("listUserTeams");
  await guest("listTeamMembers");
  await guest("listInvitations");
  await guest("hasPermission", { permissions: { member: ["delete"] } });
  await guest("createTeam", { name: "Mine" });
  await guest("removeTeamMember", { teamId, userId: ada.id });
  await guest("delete", { organizationId });
  await owner("listUserTeams", { query: { userId: ada.id } });
  await owner("removeTeamMember", { teamId, userId: ada.id });
  await guest("setActiveTeam", { teamId });
  await owner("addTeamMember", { teamId, userId: ada.id });
  await guest("setActiveTeam", { teamId });
  await owner("removeTeam", { teamId });
  await owner("updateMemberRole", { memberId: member.id, role: ["admin", "member"] });
  await guest("updateMemberRole", { memberId: members[0].id, role: "member" });
  await owner("updateMemberRole", { memberId: members[0].id, role: "member" });
  await owner("leave", { organizationId });
  await guest("leave", { organizationId });
  await guest("acceptInvitation", { invitationId: (await owner("inviteMember", { email: ada.email, role: "member" })).id });
  await owner("removeMember", { memberIdOrEmail: ada.email });
  await owner("setActive", { organizationId: null });
  await owner("setActive", { organizationSlug: "acme" });
  await owner("delete", { organizationId });

  const userId = ada.id;
  await admin("createUser", { email: ada.email, name: "Twin" });
  await admin("getUser", { query: { id: userId } });
  await admin("getUser", { query: { id: "nobody" } });
  await admin("listUsers", { query: { sortBy: "email", limit: 1, offset: 1, searchValue: "example" } });
  await admin("hasPermission", { permissions: { user: ["ban"], session: ["revoke"] } });
  await notAdmin("hasPermission", { permissions: { user: ["ban"] } });
  await notAdmin("removeUser", { userId: olga.id });
  await admin("setRole", { userId, role: "user" });
  const { sessions } = await admin("listUserSessions", { userId });
  await admin("revokeUserSession", { sessionToken: sessions[0].token });
  await admin("revokeUserSessions", { userId });
  await admin("setUserPassword", { userId, newPassword: "short" });
  await admin("setUserPassword", { userId, newPassword: "another long passphrase" });
  await admin("banUser", { userId, banReason: "spam", banExpiresIn: 60 });
  await admin("unbanUser", { userId });
  await admin("impersonateUser", { userId });
  await admin("stopImpersonating");
  await admin("removeUser", { userId });
  return steps;
}

const typeOf = (v) => (v === null ? "null" : v === undefined ? "nothing" : v.constructor.name);
// Ids and prose differ between two servers. These do not.
const exact = new Set(["status", "code", "message", "role", "email", "name", "slug", "metadata", "organizationName", "inviterEmail"]);

function* differences(want, got, path) {
  if (typeOf(want) !== typeOf(got)) {
    // Where Better Auth has null, sojourn may know more.
    if (want !== null || got === undefined) yield `${path}: ${JSON.stringify(got)}, want ${JSON.stringify(want)}`;
  } else if (Array.isArray(want) || typeOf(want) === "Object") {
    if (want.length !== got.length) yield `${path}: ${got.length} items, want ${want.length}`;
    for (const key of Object.keys(want)) yield* differences(want[key], got[key], `${path}.${key}`);
  } else if (want !== got && (typeof want === "boolean" || typeof want === "number" || exact.has(path.split(".").at(-1)))) {
    yield `${path}: ${got}, want ${want}`;
  }
}

const intended = [
  // A user whom an admin or ADMIN_EMAIL makes counts as verified.
  /admin\.(createUser|stopImpersonating)\.data\.user\.emailVerified: true,/,
  // A member who is removed loses the organization and the team from their session.
  /admin\.listUserSessions\.data\.sessions\.0\.active(Organization|Team)Id: null,/,
];

const [want, got] = await Promise.all([tour(process.env.PEER_URL), tour(process.env.BASE_URL)]);
const found = want
  .flatMap(({ name, outcome }, i) => [...differences(outcome, got[i].outcome, `${i} ${name}`)])
  .filter((difference) => !intended.some((pattern) => pattern.test(difference)));
console.log([...found, `${want.length} calls, ${found.length} unintended differences`].join("\n"));
process.exitCode = found.length ? 1 : 0;
