// What a form needs when its route is one step of several.

import { page } from "./api.js";

/**
 * Returns the address of a page that asks for a proof, and then leads on to the target.
 * @param {string} step
 * @param {string} [target] the default is this page
 */
export function stepTo(step, target = location.pathname + location.search) {
  return `${page.auth}/pages${step}?${new URLSearchParams({ redirect: target })}`;
}

/**
 * Fills each element that has data-shows with that field of a route's reply.
 * @param {HTMLElement} part
 * @param {Record<string, any>} reply
 */
export function showReply(part, reply) {
  for (const target of part.querySelectorAll("[data-shows]")) {
    const name = target.getAttribute("data-shows") ?? "";
    const value = reply[name];
    if (target instanceof HTMLImageElement) target.src = value;
    else if (target instanceof HTMLAnchorElement) target.href = `data:text/plain,${encodeURIComponent(`${value.join("\n")}\n`)}`;
    else if (Array.isArray(value)) target.replaceChildren(...value.map((text) => Object.assign(document.createElement("li"), { textContent: text })));
    else if (name === "totpURI") target.textContent = keyOf(value);
    else target.textContent = value;
  }
}

/**
 * Returns the key of an otpauth URI in groups of four, which are easier to type.
 * @param {string} uri
 */
function keyOf(uri) {
  return (new URL(uri).searchParams.get("secret") ?? "").replace(/.{4}(?=.)/g, "$& ");
}
