// Drives examples/nextjs in Chromium.
import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { withBrowser } from "./browser.mjs";
import { device, fill, follow, PASSWORD, press, reaches, sees, signIn } from "./pages-kit.mjs";

const { BASE_URL, CONTROL_URL } = process.env;
const signInPage = "/api/auth/pages/signin";
const control = (path) => fetch(`${CONTROL_URL}/control/${path}`);

// Signs in from another address than the one that the Next.js server calls sojourn from.
async function signInFrom(localAddress) {
  const { port } = new URL(BASE_URL);
  const headers = { "Content-Type": "application/json", Host: `localhost:${port}`, Origin: BASE_URL };
  const call = request({ host: "127.0.0.1", port, path: "/api/auth/sign-in/email", method: "POST", localAddress, headers });
  const [response] = await once(call.end(JSON.stringify({ email: "ada@example.com", password: PASSWORD })), "response");
  assert.equal(response.resume().statusCode, 200);
}

await withBrowser(async (browser) => {
  const page = await device(browser);
  assert.equal((await page.request.get("/api/notes")).status(), 401);
  await page.goto("/notes");
  await reaches(page, signInPage);
  await follow(page, "Create an account");
  await fill(page, { Name: "Ada", "Email address": "ada@example.com", Password: PASSWORD });
  await press(page, "Create account");
  await sees(page, "Notes of Ada");
  await fill(page, { Note: "Buy milk" });
  await page.getByRole("button", { name: "Add" }).click();
  await page.getByRole("listitem").waitFor();
  assert.deepEqual(await (await page.request.get("/api/notes")).json(), ["Buy milk"]);

  if (process.platform === "linux") {
    await signInFrom("127.0.0.7");
    const sessions = await (await page.request.get("/api/auth/list-sessions")).json();
    assert.ok(sessions.some(({ ipAddress }) => ipAddress === "127.0.0.7"), JSON.stringify(sessions));
  }

  // The session lasts seven days, so only renewals by server-rendered pages can keep it for twelve.
  for (let visit = 0; visit < 3; visit++) {
    await control("days/4");
    const response = await page.goto("/notes");
    assert.match((await response.headerValue("set-cookie")) ?? "", /session_token=[^;]+;.*Max-Age=604800/);
    await sees(page, "Notes of Ada");
  }

  await control("down/true");
  assert.equal((await page.goto("/notes")).status(), 503);
  await control("down/false");
  await page.goto("/notes");
  await sees(page, "Notes of Ada");

  const other = await device(browser);
  await other.goto("/notes");
  await signIn(other, "ada@example.com");
  await sees(other, "Notes of Ada");
  assert.ok((await other.request.post("/api/auth/revoke-other-sessions", { headers: { Origin: BASE_URL }, data: {} })).ok());
  await fill(page, { Note: "Too late" });
  await page.getByRole("button", { name: "Add" }).click();
  await reaches(page, signInPage);
  assert.deepEqual(await (await other.request.get("/api/notes")).json(), ["Buy milk"]);
});
