// Uses examples/react in a browser. APP_URL is where it runs.
import assert from "node:assert/strict";
import { withBrowser } from "./browser.mjs";

await withBrowser(async (browser) => {
  const page = await (await browser.newContext({ baseURL: process.env.APP_URL })).newPage();
  page.setDefaultTimeout(120_000);
  const press = (name) => page.getByRole("button", { name }).click();
  const serverStatus = async (headers) => (await page.request.get("/api/greeting", { headers })).status();
  async function enter(password, button) {
    await page.getByLabel("Email").fill("ada@example.com");
    await page.getByLabel("Password").fill(password);
    await press(button);
  }

  await page.goto("/");
  assert.equal(await serverStatus(), 401);
  await enter("correct horse battery", "Create an account");
  await page.getByRole("heading", { name: "Hello, ada" }).waitFor();
  await page.reload();
  await page.getByText("The server knows you as ada@example.com.").waitFor();

  const cookie = (await page.context().cookies()).map((c) => `${c.name}=${c.value}`).join("; ");
  assert.equal(await serverStatus({ cookie }), 200);
  await press("Sign out");
  await enter("not her password", "Sign in");
  assert.match(await page.getByRole("alert").textContent(), /password/i);
  assert.equal(await serverStatus({ cookie }), 401, "the old cookie still works");

  await enter("correct horse battery", "Sign in");
  await page.getByText("The server knows you as ada@example.com.").waitFor();
});
