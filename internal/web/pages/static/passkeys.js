// The browser's half of the two WebAuthn ceremonies.

import { call, page, Refusal } from "./api.js";

export const passkeysWork = typeof window.PublicKeyCredential?.parseRequestOptionsFromJSON === "function";

/**
 * @param {Promise<Credential | null>} ceremony
 * @returns {Promise<{response: unknown}>} the credential as the server reads it
 */
async function finish(ceremony) {
  try {
    return /** @type {PublicKeyCredential} */ (await ceremony).toJSON();
  } catch (error) {
    const name = error instanceof DOMException ? error.name : "";
    if (name === "InvalidStateError") throw new Refusal("This device already holds a passkey for your account.");
    if (name === "SecurityError") throw new Refusal("Passkeys do not work at this address. Open the site by its public name.");
    throw new Refusal("The passkey request was cancelled or timed out.");
  }
}

/**
 * Signs for one of this site's passkeys.
 * @returns {Promise<{response: unknown}>} the body of passkey/verify-authentication
 */
export async function provePasskey() {
  const options = await call("GET", `${page.auth}/passkey/generate-authenticate-options`);
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options);
  return { response: await finish(navigator.credentials.get({ publicKey })) };
}

/**
 * Makes a passkey for the signed-in user.
 * @returns {Promise<{response: unknown}>} the body of passkey/verify-registration
 */
export async function createPasskey() {
  const options = await call("GET", `${page.auth}/passkey/generate-register-options`);
  const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options);
  return { response: await finish(navigator.credentials.create({ publicKey })) };
}
