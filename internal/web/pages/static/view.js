// Changes to the page in place: fresh content, messages and questions.

import { page } from "./api.js";

/**
 * Finds an element that the templates always provide.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [root]
 * @returns {T}
 */
export function element(selector, type, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * Rewrites the server's UTC times in the reader's zone.
 * @param {ParentNode} root
 */
export function localizeTimes(root) {
  const format = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });
  for (const time of root.querySelectorAll("time")) {
    time.title = format.format(new Date(time.dateTime));
    if (time.classList.contains("exact")) time.textContent = time.title;
  }
}

let leaving = false;

/**
 * Goes to another page. The first destination wins.
 * @param {string} url
 */
export function leave(url) {
  if (!leaving) location.assign(url);
  leaving = true;
}

/** Asks the server for this page again, and swaps in the live regions that changed. */
export async function refresh() {
  if (leaving) return;
  const response = await fetch(location.href, { signal: AbortSignal.timeout(10000) }).catch(() => null);
  if (!response || response.status >= 500) return; // an outage is no sign-out
  if (response.redirected) return leave(response.url);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  if (fresh.body.dataset.session !== page.session || fresh.title !== document.title) return location.reload();

  localizeTimes(fresh);
  const focused = document.activeElement;
  for (const region of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(region.id);
    const inUse = region.querySelector("dialog[open], .form-error:not(:empty, dialog *)");
    if (next && !inUse && !next.isEqualNode(region)) region.replaceWith(next);
  }
  if (focused && !focused.isConnected) {
    (document.getElementById(focused.id) ?? element("main", HTMLElement)).focus({ preventScroll: true });
  }
}

let toastTimer = 0;

/**
 * Shows a short message, and has screen readers say it.
 * @param {string} message
 * @param {"done" | "failed"} [tone]
 */
export function toast(message, tone = "done") {
  const box = element("#toast", HTMLElement);
  box.textContent = message;
  box.dataset.tone = tone;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.textContent = ""), tone === "done" ? 4000 : 10000);
}

/**
 * Asks before something that cannot be undone.
 * @param {string} question
 * @param {string} verb the label of the button that goes ahead
 * @returns {Promise<boolean>}
 */
export function ask(question, verb) {
  const dialog = element("#confirm", HTMLDialogElement);
  element("p", HTMLElement, dialog).textContent = question;
  element("[value=yes]", HTMLElement, dialog).textContent = verb;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}
