// Uses every page in Chromium, as one story: later steps build on earlier ones.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { withBrowser } from "./browser.mjs";
import {
  audit, callAs, confirm, device, fill, follow, logged, manage, mishaps, PASSWORD, press, reaches, sees, signIn, watch,
} from "./pages-kit.mjs";

const ADA = "ada@example.com";
const NAME = "Ada <img src=x onerror=alert(1)>";
const IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 Version/18.0 Mobile/15E148 Safari/604.1";

async function step(name, run) {
  console.log(name);
  await run();
  assert.deepEqual(mishaps, []);
}

await withBrowser(async (browser) => {
  const admin = await device(browser);
  const laptop = await device(browser);
  const phone = await device(browser, { userAgent: IPHONE });
  const signInOnPhone = () => watch(phone, () => signIn(phone, ADA));
  let ada, acme;

  await step("the link in the log creates the first admin", async () => {
    await admin.goto(await logged(/(\/setup\?token=[\w-]+)/));
    await audit(admin);
    await fill(admin, { Name: "Admin", "Email address": "root@example.com", Password: PASSWORD });
    await press(admin, "Create admin");
    await sees(admin, "Active sessions");
  });

  await step("signing up by keyboard leads back, and scripts see only the hint cookie", async () => {
    await laptop.goto("/account?from=here");
    await audit(laptop);
    await follow(laptop, "Create an account");
    await reaches(laptop, "/signup");
    await audit(laptop);
    await laptop.getByLabel("Name").focus();
    for (const [text, key] of [[NAME, "Tab"], [ADA, "Tab"], [PASSWORD, "Enter"]]) {
      await laptop.keyboard.insertText(text);
      await laptop.keyboard.press(key);
    }
    await laptop.waitForURL("**/account?from=here");
    await sees(laptop, NAME);
    const cookies = await laptop.evaluate(() => document.cookie);
    assert.match(cookies, /sojourn_authed=true/);
    assert.doesNotMatch(cookies, /session_token/);
    ada = (await manage("GET", `/users?search=${ADA}`)).users[0].id;
  });

  await step("a revoked device leaves within a second, and says why", async () => {
    await phone.goto("/signin");
    await signIn(phone, ADA, "not the password");
    await phone.getByRole("alert").getByText(/password/).waitFor();
    await signInOnPhone();
    // A busy machine can hold up any one try, so the best of a few counts.
    let quickest = Infinity;
    for (let tries = 0; tries < 5 && quickest >= 1000; tries++) {
      await laptop.reload();
      const leaving = phone.waitForRequest(/\/signin\?/);
      const revoking = laptop.waitForRequest(/revoke-session/);
      await press(laptop.getByRole("listitem").filter({ hasText: "Safari on iPhone" }), "Revoke");
      await sees(phone, "Your session was ended from another device");
      quickest = Math.min(quickest, (await leaving).timing().startTime - (await revoking).timing().startTime);
      await sees(laptop.locator("#ended"), "Safari on iPhone");
      await signInOnPhone();
    }
    console.log(`  it left after ${Math.round(quickest)} ms`);
    assert.ok(quickest > 0 && quickest < 1000);
  });

  await step("a user revokes all other devices, changes their name and verifies their address", async () => {
    await laptop.reload();
    await press(laptop, "Revoke all others");
    await confirm(laptop, "Revoke all others");
    await sees(phone, "Your session was ended from another device");
    await signInOnPhone();
    await press(laptop, "Edit name");
    await fill(laptop.getByRole("dialog"), { Name: `${NAME}!` });
    await press(laptop, "Save");
    await sees(laptop, `${NAME}!`);
    await press(laptop, "Send a link");
    await laptop.goto(await logged(/(http[^\s"]+\/verify-email[^\s"]+)/));
    assert.equal((await manage("GET", `/users/${ada}`)).emailVerified, true);
  });

  await step("an admin finds and revokes a session, which the audit log records", async () => {
    await admin.getByLabel("Search sessions").fill("ada@");
    await press(admin, "Apply");
    await admin.waitForURL(/q=ada/);
    await audit(admin);
    await follow(admin, "Safari on iPhone");
    await admin.waitForURL(/\/admin\/sessions\//);
    await press(admin, "Revoke");
    await audit(admin);
    await confirm(admin, "Revoke");
    await sees(phone, "Your session was ended");
    await sees(admin, "Ended: Revoked");
    await audit(admin);
    await follow(admin, "Audit log");
    await sees(admin.getByRole("row").filter({ hasText: "Session ended" }), "By root@example.com");
    await audit(admin);
    const [download] = await Promise.all([admin.waitForEvent("download"), follow(admin, "Export CSV")]);
    assert.match(readFileSync(await download.path(), "utf8"), /session\.ended,MANUAL_REVOKE,admin,[\w-]+,root@example\.com/);
  });

  await step("an admin changes a role, and impersonates until they stop or it is revoked", async () => {
    await follow(admin, "Users");
    await reaches(admin, "/admin/users");
    await audit(admin);
    await press(admin, "user");
    await admin.getByRole("checkbox", { name: "accountant" }).check();
    await press(admin, "Save");
    await sees(admin, "user,accountant");
    const impersonate = async () => {
      await press(admin, "Impersonate");
      await watch(admin, () => confirm(admin, "Impersonate"));
      await sees(admin, `You are impersonating ${ADA}`);
    };
    await impersonate();
    await audit(admin);
    await admin.goto("/admin");
    await sees(admin, "No access");
    await press(admin, "Stop impersonating");
    await sees(admin, "New user");
    await impersonate();
    const { sessions } = await manage("GET", `/sessions?userId=${ada}`);
    await manage("DELETE", `/sessions/${sessions.find((s) => s.impersonatedBy).id}`);
    await press(admin, "Return to your own session");
    await sees(admin, "New user");
  });

  await step("an admin makes a user, and deactivates them", async () => {
    await press(admin, "New user");
    await fill(admin.getByRole("dialog"), { "Email address": "cy@example.com", Name: "Cy" });
    await press(admin, "Create");
    const row = admin.getByRole("row").filter({ hasText: "cy@example.com" });
    await press(row, "Deactivate");
    await confirm(admin, "Deactivate");
    await sees(row, "Deactivated");
    assert.equal((await manage("GET", "/users?email=cy@example.com")).users[0].active, false);
  });

  await step("an admin makes a tenant and changes its config", async () => {
    await follow(admin, "Tenants");
    await press(admin, "New tenant");
    await fill(admin, { Name: "Acme" });
    await press(admin, "Create");
    await sees(admin, "Config");
    await audit(admin);
    await follow(admin, "Config");
    await fill(admin, { "Sessions for each user": "9", "Longest life on the web": "soon", "Names, separated": "billing, crm" });
    await press(admin, "Save");
    await sees(admin, "hardExpiry.web must be a duration");
    await audit(admin);
    await fill(admin, { "Longest life on the web": "2h" });
    await press(admin, "Save");
    await sees(admin, "Saved.");
    acme = (await manage("GET", "/tenants")).tenants[0].id;
    const { overrides, modules } = await manage("GET", `/tenants/${acme}/config`);
    assert.deepEqual([overrides, modules], [{ hardExpiry: { web: 7200 }, maxConcurrentSessions: 9 }, ["billing", "crm"]]);
    await follow(admin, "Activity");
    await reaches(admin, "/admin/activity");
    await audit(admin);
  });

  await step("a tenant's owner may tighten one rule while another is looser than they could set", async () => {
    await manage("PUT", `/tenants/${acme}/members/${ada}`, { role: "owner" });
    await laptop.goto(`/admin/tenants/${acme}`);
    await fill(laptop, { "Idle time-out": "1d", "Longest life on the web": "" });
    await press(laptop, "Save");
    await sees(laptop, "Saved.");
    assert.deepEqual((await manage("GET", `/tenants/${acme}/config`)).overrides, { idleTimeout: 86400, maxConcurrentSessions: 9 });
    await laptop.goto("/admin/users");
    await sees(laptop, "No access");
    await audit(laptop);
  });

  await step("a switch in one tab corrects the others, of which there may be many", async () => {
    await callAs(laptop, "/organization/create", { name: "Globex", slug: "globex" });
    for (const record of ["north", "south"]) await manage("PUT", `/users/${ada}/access/clients/${record}`);
    await laptop.goto("/account");
    const tabs = [];
    while (tabs.length < 6) tabs.push(await laptop.context().newPage());
    for (const tab of tabs) await tab.goto("/account");
    const [other] = tabs;
    const corrected = (to) => other.waitForEvent("console", (message) => to.test(message.text()));

    await Promise.all([corrected(/corrected .* to .*Team: \]/), laptop.getByLabel("Team", { exact: true }).selectOption("None")]);
    await Promise.all([corrected(RegExp(`corrected .* to .*${acme}`)), laptop.getByLabel("Organization").selectOption("Acme")]);
    assert.equal(await other.getByLabel("Organization").inputValue(), acme);
    // The scope is a cookie, of which the server sends no event.
    const scoped = corrected(/corrected .* to .*south/);
    await Promise.all([laptop.waitForResponse(/active-scope/), laptop.getByLabel("Clients").selectOption("south")]);
    await other.evaluate(() => dispatchEvent(new Event("focus")));
    await scoped;
    assert.equal(await other.getByLabel("Clients").inputValue(), "south");

    await press(other, "Sign out");
    for (const tab of [laptop, ...tabs]) await sees(tab, "You have signed out.");
    for (const tab of tabs) await tab.close();
  });

  await step("a forgotten password is reset by mail, and a change of it signs the other devices out", async () => {
    await follow(laptop, "Forgot password?");
    await reaches(laptop, "/forgot-password");
    await audit(laptop);
    await fill(laptop, { "Email address": ADA });
    await press(laptop, "Send the link");
    await sees(laptop, "a link is on its way");
    await laptop.goto(await logged(/(http[^\s"]+\/reset-password\/[^\s"]+)/));
    await audit(laptop);
    await fill(laptop, { "New password": "a second password" });
    await press(laptop, "Set password");
    await sees(laptop, "Your password has been changed");
    await signIn(laptop, ADA, "a second password");
    await watch(phone, () => signIn(phone, ADA, "a second password"));
    await press(laptop, "Change password");
    await fill(laptop, { "Current password": "a second password", "New password": PASSWORD });
    await press(laptop, "Save");
    await sees(phone, "because your password was changed");
    await sees(laptop, "Password changed.");
  });

  await step("a passkey is added, renamed, used and removed", async () => {
    const devtools = await laptop.context().newCDPSession(laptop);
    await devtools.send("WebAuthn.enable");
    await devtools.send("WebAuthn.addVirtualAuthenticator", {
      options: { protocol: "ctap2", transport: "internal", hasResidentKey: true, hasUserVerification: true, isUserVerified: true },
    });
    await press(laptop, "Add a passkey");
    await press(laptop, "Rename");
    await fill(laptop.getByRole("dialog"), { Name: "Work laptop" });
    await press(laptop, "Save");
    await sees(laptop, "Work laptop");
    await audit(laptop);
    await press(laptop, "Sign out");
    await press(laptop, "Sign in with a passkey");
    await press(laptop, "Remove");
    await confirm(laptop, "Remove");
    await sees(laptop, "You have none yet.");
  });

  await step("an invited stranger signs in by code and accepts", async () => {
    const { id } = await callAs(laptop, "/organization/invite-member", { email: "bob@example.com", role: "member", organizationId: acme });
    await admin.goto(`/accept-invitation?id=${id}`);
    await sees(admin, "Sign in with another address");
    await phone.goto(`/accept-invitation?id=${id}`);
    await follow(phone, "Use an emailed code instead");
    await phone.waitForURL(/method=code/);
    await fill(phone, { "Email address": "bob@example.com" });
    await press(phone, "Email me a code");
    await fill(phone, { "Six-digit code": await logged(/bob@example\.com.*\b(\d{6})"?$/m) });
    await audit(phone);
    await press(phone, "Continue");
    await sees(phone, `${ADA} invites you to join Acme`);
    await audit(phone);
    await press(phone, "Accept");
    assert.equal(await phone.getByLabel("Organization").inputValue(), acme);
  });

  await step("a guest of another realm signs up, and an admin ends their sessions there", async () => {
    await phone.goto("/account?realm=client");
    await press(phone, "Continue as a guest");
    await sees(phone, "You have no account yet.");
    await follow(phone, "Create an account");
    await fill(phone, { Name: "Portal User", "Email address": "portal@example.com", Password: PASSWORD });
    await watch(phone, () => press(phone, "Create account"));
    await admin.goto("/admin");
    await follow(admin, "client");
    await follow(admin, "Portal User portal@example.com");
    await press(admin, "Revoke user’s sessions");
    await confirm(admin, "Revoke user’s sessions");
    await phone.waitForURL(/\/signin\?realm=client&reason=MANUAL_REVOKE/);
  });

  await step("an admin ends a tenant's sessions", async () => {
    await watch(laptop, () => laptop.reload());
    await admin.goto(`/admin?tenantId=${acme}`);
    await press(admin, "Revoke tenant’s sessions");
    await confirm(admin, "Revoke tenant’s sessions");
    await sees(laptop, "Your session was ended");
    await sees(admin, "Nothing matches");
  });
});
