// Edits and deletes a user on their page of the console. SCREENSHOTS names a folder to save the page in.
import assert from "node:assert/strict";
import { withBrowser } from "./browser.mjs";
import { audit, confirm, device, fill, manage, mishaps, PASSWORD, press, reaches, sees, signIn } from "./pages-kit.mjs";

const { SCREENSHOTS } = process.env;
await manage("POST", "/users", { email: "root@example.com", password: PASSWORD, role: "admin" });
const { id } = await manage("POST", "/users", { email: "ada@example.com", name: "<b>Ada</b>", seats: 2 });
const tenant = await manage("POST", "/tenants", { name: "Acme" });
await manage("PUT", `/tenants/${tenant.id}/members/${id}`, { role: "member" });
await manage("POST", "/sessions", { userId: id, kind: "token", platform: "ios" });

await withBrowser(async (browser) => {
  const page = await device(browser);
  await page.goto("/admin/users");
  await signIn(page, "root@example.com");
  await page.getByRole("link", { name: "<b>Ada</b>" }).click();
  await reaches(page, `/admin/users/${id}`);
  await sees(page, "Acme");
  await audit(page);
  if (SCREENSHOTS) await page.screenshot({ path: `${SCREENSHOTS}/admin-user.png`, fullPage: true });

  await fill(page, { Name: "Ada Lovelace", plan: "pro", seats: "" });
  await page.getByLabel("beta").selectOption("Yes");
  await press(page, "Save");
  await page.getByRole("heading", { name: "Ada Lovelace" }).waitFor();
  const { plan, seats, beta } = await manage("GET", `/users/${id}`);
  assert.deepEqual({ plan, seats, beta }, { plan: "pro", seats: null, beta: true });
  assert.equal((await manage("GET", `/sessions?userId=${id}`)).sessions.length, 1, "an empty password field ended the sessions");

  await press(page, "Delete user");
  await confirm(page, "Delete user");
  await reaches(page, "/admin/users");
  assert.equal((await manage("GET", "/users")).users.length, 1);
  assert.deepEqual(mishaps, []);
});
