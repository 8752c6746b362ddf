// An endpoint that verifies each delivery with the standardwebhooks package, and prints its type.
//
//   PORT, HOOK_SECRET
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

const webhook = new Webhook(process.env.HOOK_SECRET);

createServer(async (req, res) => {
  try {
    const { type, data } = webhook.verify(await buffer(req), req.headers);
    console.log(`verified ${type} ${data.detail?.name ?? ""}`.trim());
    res.writeHead(204).end();
  } catch (error) {
    console.log(`refused: ${error.message}`);
    res.writeHead(401).end();
  }
}).listen(process.env.PORT, "127.0.0.1", () => console.log("ready"));
