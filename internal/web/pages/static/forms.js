// Sends a form to the JSON route that it names. A form says what it needs in attributes:
//
//   data-api      the route; data-method, if not POST
//   data-confirm  a question to ask first
//   data-passkey  "prove", "confirm" or "create": a ceremony whose result joins the body
//   data-done     a message to show afterwards
//   data-then     a page to go to afterwards, unless the reply names one
//   data-next     the id of an element to show in the form's place; its fields take the same values,
//                 and its parts with data-shows take the reply's
//   data-unverified  the same, for a sign-up that must wait for its address to be verified
//   data-follows  go to the url of the reply
//
// Without the last four, the page's live regions are refreshed.
//
// A field is text unless its data-as is "number", "list" or "json", and null when empty if it has
// data-nullable. A dot in its name nests it. Checkboxes with values are joined with commas, as roles are.

import { call, page, Refusal } from "./api.js";
import { inTurn } from "./live.js";
import { createPasskey, provePasskey } from "./passkeys.js";
import { ask, element, leave, refresh, toast } from "./view.js";
import { showReply, stepTo } from "./steps.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Field */

/**
 * @param {Field} field
 * @param {HTMLFormElement} form
 */
function valueOf(field, form) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") {
    return field.hasAttribute("value") ? new FormData(form).getAll(field.name).join(",") : field.checked;
  }
  const { as, nullable } = field.dataset;
  if (nullable !== undefined && field.value.trim() === "") return null;
  if (as === "list") return field.value.split(",").map((name) => name.trim()).filter(Boolean);
  if (as === "number") return Number(field.value);
  return as === "json" ? JSON.parse(field.value) : field.value;
}

/**
 * @param {HTMLFormElement} form
 * @returns {NodeListOf<Field>}
 */
const fieldsOf = (form) => form.querySelectorAll("input[name]:enabled, select[name]:enabled");

/**
 * A PATCH leaves such a field out: it may hold a value that only someone else may set.
 * @param {Field} field
 */
function untouched(field) {
  if (field instanceof HTMLSelectElement) return field.selectedOptions[0].defaultSelected;
  return field.type !== "hidden" && field.type !== "checkbox" && field.value === field.defaultValue;
}

/** @param {HTMLFormElement} form */
function bodyOf(form) {
  /** @type {Record<string, any>} */
  const body = {};
  for (const field of fieldsOf(form)) {
    if (form.dataset.method === "PATCH" && untouched(field)) continue;
    const [name, inner] = field.name.split(".");
    body[name] = inner ? { ...body[name], [inner]: valueOf(field, form) } : valueOf(field, form);
  }
  return body;
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement} next
 */
function handOver(form, next) {
  for (const { name, value } of fieldsOf(form)) {
    const twin = next.querySelector(`[name="${name}"]`);
    if (twin instanceof HTMLInputElement) twin.value = value;
  }
  form.hidden = true;
  next.hidden = false;
  // A part that can take the focus itself has something to read before its first field.
  const first = next.hasAttribute("tabindex") ? next : next.querySelector("input:not([readonly])");
  (first instanceof HTMLElement ? first : next).focus();
}

/**
 * @param {HTMLFormElement} form
 * @param {object} body
 */
async function send(form, body) {
  const { api = "", method = "POST", done, then, next, unverified } = form.dataset;
  const reply = await call(method, api, method === "DELETE" ? undefined : body);
  if (reply?.redirect && reply.url) return leave(reply.url);
  if ("follows" in form.dataset) return leave(reply.url);
  if (reply?.twoFactorRedirect) return leave(stepTo("/two-factor", then));
  if (reply?.secondFactorRequired) return leave(stepTo("/two-factor/setup", then));
  const following = unverified && !reply.token ? unverified : next;
  if (following) {
    const part = element(`#${following}`, HTMLElement);
    showReply(part, reply);
    return handOver(form, part);
  }
  if (then) return leave(then);
  form.closest("dialog")?.close();
  if (form.closest("dialog")) form.reset();
  if (page.session) await refresh();
  if (done) toast(done);
}

/**
 * @param {HTMLFormElement} form
 * @param {unknown} error
 */
function report(form, error) {
  if (!(error instanceof Refusal)) throw error;
  if (error.code === "SESSION_NOT_FRESH" || error.code === "SESSION_EXPIRED") return leave(stepTo("/confirm"));
  if (error.code === "SECOND_FACTOR_REQUIRED") return leave(`${stepTo("/confirm")}&secondFactor=required`);
  const message = error.message.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase());
  const place = form.querySelector(".form-error");
  if (place) place.textContent = message;
  else toast(message, "failed");
  // A switcher must not go on showing a choice that was refused.
  if (form.querySelector("[data-submits]")) form.reset();
  if (page.session) inTurn(refresh);
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
export async function submit(form, button) {
  const { confirm, passkey } = form.dataset;
  if (form.ariaBusy) return;
  if (confirm && !(await ask(confirm, button?.textContent?.trim() ?? "Continue"))) return;
  form.querySelector(".form-error")?.replaceChildren();
  form.ariaBusy = "true";
  try {
    const answer = passkey && (await (passkey === "create" ? createPasskey() : provePasskey()));
    const proof = answer && passkey === "confirm" ? { passkey: answer.response } : answer;
    await inTurn(() => send(form, { ...bodyOf(form), ...proof }));
  } catch (error) {
    report(form, error);
  } finally {
    form.ariaBusy = null;
  }
}
