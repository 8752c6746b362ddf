// Signs in with Apple and links GitHub on the server's own pages, in Chromium.
//
// BASE_URL is the server. Both providers vouch for one address.
import { withBrowser } from "./browser.mjs";

const { BASE_URL } = process.env;

await withBrowser(async (browser) => {
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const button = (name, within = page) => within.getByRole("button", { name, exact: true });
  const row = (name) => page.locator("#linked li", { hasText: name });

  await page.goto(`${BASE_URL}/signin`);
  await button("Continue with GitHub").waitFor();
  await button("Continue with Apple").click();
  await button("Continue").click(); // Apple's page posts from another site, so the browser holds back its cookies.
  await page.waitForURL(`${BASE_URL}/account`);
  await page.locator("#profile strong", { hasText: "Ada Lovelace" }).waitFor();
  await button("Unlink").waitFor({ state: "detached" });

  await button("Link", row("GitHub")).click();
  await button("Unlink", row("Apple")).waitFor();
  await button("Unlink", row("Apple")).click();
  await button("Unlink", page.getByRole("dialog")).click();
  await row("Apple").getByText("Not linked").waitFor();
});
