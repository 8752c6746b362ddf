// The app's own back end: it serves the React bundle, and one route that checks the session.
import { createServer } from "node:http";
import { build } from "esbuild";

const port = Number(process.env.PORT ?? 3000);
const sojournURL = process.env.SOJOURN_URL ?? "http://localhost:8080";

const { outputFiles: [bundle] } = await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ["app.tsx"],
  bundle: true,
  write: false,
  define: { SOJOURN_URL: JSON.stringify(sojournURL) },
});

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>sojourn with React</title>
<style>body { font: 1rem/1.5 system-ui; max-width: 24rem; margin: 4rem auto } form, label { display: grid; gap: .5rem }</style>
<main id="app"></main>
<script src="/app.js"></script>`;

/**
 * Asks sojourn whose request this is. The browser's word for it is never enough.
 * @param {import("node:http").IncomingMessage} req
 * @param {import("node:http").ServerResponse} res takes the cookie, if the check renewed it
 * @returns the user, or null for a visitor. It throws if sojourn cannot say.
 */
async function currentUser(req, res) {
  const check = await fetch(`${sojournURL}/api/session/verify`, {
    headers: { cookie: req.headers.cookie ?? "" },
    signal: AbortSignal.timeout(10_000),
  });
  const body = await check.text();
  res.setHeader("set-cookie", check.headers.getSetCookie());
  if (check.status === 401 || check.status === 403) return null;
  if (!check.ok) throw new Error(`sojourn answered ${check.status}: ${body}`);
  return { id: check.headers.get("x-user-id"), email: check.headers.get("x-user-email") };
}

/** @type {import("node:http").RequestListener} */
async function greet(req, res) {
  /** @type {(status: number, message: string) => void} */
  const reply = (status, message) => {
    res.writeHead(status, { "content-type": "application/json", "cache-control": "no-store" });
    res.end(JSON.stringify({ message }));
  };
  try {
    const user = await currentUser(req, res);
    if (user) reply(200, `The server knows you as ${user.email}.`);
    else reply(401, "Sign in first.");
  } catch (error) {
    console.error(error);
    reply(503, "Try again in a moment.");
  }
}

createServer((req, res) => {
  if (req.url === "/api/greeting") greet(req, res);
  else if (req.url === "/app.js") res.writeHead(200, { "content-type": "text/javascript" }).end(bundle.contents);
  else res.writeHead(200, { "content-type": "text/html" }).end(page);
}).listen(port, "127.0.0.1", () => console.log(`http://localhost:${port} is ready`));
