// A service that greets the holder of an access token.
import { createServer } from "node:http";
import { createVerifier } from "./verifier.mjs";

const { BASE_URL = "http://localhost:8080", INTROSPECTION_KEY, PORT = "3000" } = process.env;
const verify = createVerifier({ baseURL: BASE_URL, introspectionKey: INTROSPECTION_KEY });

createServer(async (req, res) => {
  try {
    const claims = await verify(req.headers.authorization?.replace(/^Bearer /i, "") ?? "");
    if (claims) res.writeHead(200, { "content-type": "text/plain; charset=utf-8" }).end(`Hello, ${claims.email}\n`);
    else res.writeHead(401, { "www-authenticate": "Bearer" }).end();
  } catch {
    res.writeHead(503, { "retry-after": "1" }).end();
  }
}).listen(PORT, "127.0.0.1", () => console.log("ready"));
