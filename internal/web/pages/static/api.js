// Calls to the server's public JSON routes. The pages have no routes of their own for actions.

/** A failure whose message is fit to show. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {string} [code]
   */
  constructor(message, code = "") {
    super(message);
    this.code = code;
  }
}

/** Set by the server on every page. */
export const page = /** @type {{auth: string, csrfCookie?: string, session?: string, events?: string, signin: string}} */ (
  document.body.dataset
);

/** @returns {Record<string, string>} */
function csrfHeader() {
  const prefix = `${page.csrfCookie}=`;
  const cookie = document.cookie.split("; ").find((pair) => pair.startsWith(prefix));
  return cookie ? { "X-CSRF-Token": decodeURIComponent(cookie.slice(prefix.length)) } : {};
}

/**
 * Sends a request and returns its JSON reply, or null if it has none.
 * @param {string} method
 * @param {string} url
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function call(method, url, body) {
  const headers = { ...csrfHeader(), ...(body && { "Content-Type": "application/json" }) };
  const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) }).catch(() => {
    throw new Refusal("The server could not be reached. Check your connection and try again.");
  });
  const reply = await response.json().catch(() => null);
  if (response.ok) return reply;
  // On Better Auth's routes the message is its short one, and the hint says what to do.
  throw new Refusal(reply?.hint ?? reply?.message ?? `The server answered ${response.status}. Try again.`, reply?.code);
}
