// The entry point of every page. It listens on the document, so swapped-in content needs no wiring.

import { page } from "./api.js";
import { submit } from "./forms.js";
import { follow } from "./live.js";
import { passkeysWork } from "./passkeys.js";
import { element, localizeTimes } from "./view.js";

document.addEventListener("submit", (event) => {
  if (event.target instanceof HTMLFormElement && event.target.dataset.api) {
    event.preventDefault();
    submit(event.target, event.submitter);
  }
});

document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement && "submits" in target.dataset) target.form?.requestSubmit();
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const dialog = target.closest("[data-opens]")?.getAttribute("data-opens");
  if (dialog) element(`#${CSS.escape(dialog)}`, HTMLDialogElement).showModal();
  if (target.closest("[data-closes]")) target.closest("dialog")?.close();
});

// Browsers refuse an address such as zoë@example.com in an email field, though the server takes it.
document.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target.type !== "email" || !target.form) return;
  target.form.noValidate = /[^ -~]/.test(target.value);
});

// The back button must not bring back a page of a session that has since ended.
addEventListener("pageshow", (event) => event.persisted && location.reload());

/**
 * No server sees the #fragment of a guarded link, but the browser keeps it through the redirect to
 * this page. This moves it into the address that the sign-in leads back to.
 */
function keepFragment() {
  const here = new URL(location.href);
  const name = ["redirect", "callbackURL"].find((candidate) => here.searchParams.get(candidate));
  if (!name || !here.hash || here.searchParams.get(name)?.includes("#")) return;
  // Editing searchParams would escape the rest of the query anew, and lengthen a long link.
  const parameter = new RegExp(`[?&]${name}=[^&]*`);
  location.replace(here.pathname + here.search.replace(parameter, (pair) => pair + encodeURIComponent(here.hash)));
}

keepFragment();
document.body.classList.toggle("no-passkeys", !passkeysWork);
localizeTimes(document);
if (page.events) follow(page.events);
