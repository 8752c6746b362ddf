import { createPrivateKey, generateKeyPairSync } from "node:crypto";

// The key goes through PEM, because Node 20 can hang when it exports a key that it has just generated as a JWK.
export function newPrivateJWK(type, options) {
  const { privateKey } = generateKeyPairSync(type, {
    ...options,
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
  return createPrivateKey(privateKey).export({ format: "jwk" });
}
