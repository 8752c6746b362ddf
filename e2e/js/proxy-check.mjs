// A visitor opens each guarded link in the arguments, signs in, and must arrive at exactly that link.
import { withBrowser } from "./browser.mjs";
import { device, signIn } from "./pages-kit.mjs";

const { BASE_URL, EMAIL } = process.env;

await withBrowser(async (browser) => {
  for (const link of process.argv.slice(2)) {
    const page = await device(browser, { ignoreHTTPSErrors: true });
    await page.goto(BASE_URL + link, { waitUntil: "commit" });
    await page.waitForURL((url) => url.pathname === "/signin" && !url.hash);
    await signIn(page, EMAIL);
    await page.waitForURL((url) => url.href === BASE_URL + link);
  }
});
