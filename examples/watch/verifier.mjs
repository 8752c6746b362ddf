// Checks sojourn's access tokens offline, and refuses one within a second of its session's end.
import { createRemoteJWKSet, errors, jwtVerify } from "jose";
import { setTimeout as sleep } from "node:timers/promises";

const MAX_SILENCE_MS = 5000;

// These errors say that the keys could not be fetched, which is no fault of the token's.
const OUTAGES = [errors.JOSEError.code, errors.JWKSTimeout.code, errors.JWKSInvalid.code];

/**
 * Returns a function that gives a token's claims, or null if it must be refused (answer 401).
 * It throws if sojourn had to be asked and did not answer (answer 503).
 */
export function createVerifier({ baseURL, introspectionKey }) {
  const headers = { authorization: `Bearer ${introspectionKey}` };
  const keySet = createRemoteJWKSet(new URL("/.well-known/jwks.json", baseURL));
  const ended = new Map(); // From a session's id to when its last token expires.
  let latest = { now: 0, keys: [] }; // The data of the last heartbeat.
  let knownUntil = -Infinity; // `ended` holds every end from before this moment.

  async function follow() {
    const openedAt = performance.now();
    const stream = new AbortController();
    const silence = setTimeout(() => stream.abort(), MAX_SILENCE_MS);
    try {
      const res = await fetch(new URL("/api/v1/revocations", baseURL), { headers, signal: stream.signal });
      if (!res.ok) throw new Error(`status ${res.status}`);
      let rest = "";
      for await (const text of res.body.pipeThrough(new TextDecoderStream())) {
        silence.refresh();
        const events = (rest + text).split("\n\n");
        rest = events.pop();
        for (const event of events) {
          const [, name, json] = event.match(/^event: (.*)\ndata: (.*)$/) ?? [];
          const data = json && JSON.parse(json);
          if (name === "revoked") ended.set(data.sid, data.until);
          if (name !== "ready" && name !== "alive") continue;
          // A heartbeat may have waited on its way, so its age counts from the server's read.
          latest = data;
          knownUntil = Math.min(openedAt + data.elapsedMs, performance.now());
          if (name === "alive" && !upToDate()) return;
        }
      }
    } finally {
      clearTimeout(silence);
      stream.abort();
    }
  }

  const upToDate = () => performance.now() - knownUntil < MAX_SILENCE_MS;

  async function introspect(token) {
    const request = { method: "POST", headers, body: new URLSearchParams({ token }), signal: AbortSignal.timeout(5000) };
    const res = await fetch(new URL("/api/v1/introspect", baseURL), request);
    if (!res.ok) throw new Error(`introspection: status ${res.status}`);
    const { active, ...claims } = await res.json();
    return active ? claims : null;
  }

  (async () => {
    for (;; await sleep(500)) await follow().catch((error) => console.warn("revocations:", error.message));
  })();
  setInterval(() => ended.forEach((until, sid) => until < latest.now && ended.delete(sid)), 60_000).unref();

  return async function verify(token) {
    try {
      const { payload, protectedHeader } = await jwtVerify(token, keySet, { issuer: baseURL, audience: baseURL });
      if (payload.isAnonymous || ended.has(payload.sid) || payload.exp <= latest.now) return null;
      return upToDate() && latest.keys.includes(protectedHeader.kid) ? payload : await introspect(token);
    } catch (error) {
      if (error instanceof errors.JOSEError && !OUTAGES.includes(error.code)) return null;
      throw error;
    }
  };
}
