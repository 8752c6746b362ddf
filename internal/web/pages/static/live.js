// Keeps a signed-in page true: it follows the session's events and catches up on regaining focus.

import { page } from "./api.js";
import { leave, refresh } from "./view.js";

/** @typedef {{type: "ended", reason: string} | {type: "context" | "lost"}} News */

/** Stands in for the browser's locks, which plain HTTP lacks. It covers this tab alone. */
let queue = Promise.resolve();

/**
 * Runs tasks one at a time, across tabs. Some actions end the session and set the cookie of
 * another; a tab that left on hearing of the end, before the reply, could lose the new cookie.
 * @param {() => Promise<void> | void} task
 * @returns {Promise<unknown>}
 */
export function inTurn(task) {
  if (navigator.locks) return navigator.locks.request("sojourn action", task);
  const turn = queue.then(task);
  queue = turn.catch(() => {});
  return turn;
}

/** @param {News} news */
function react(news) {
  if (news.type !== "ended") return catchUp();
  const url = new URL(page.signin, location.href);
  url.searchParams.set("reason", news.reason);
  url.searchParams.set("redirect", location.pathname + location.search);
  return inTurn(() => leave(url.href));
}

const shownContext = () => document.querySelector("[data-context]")?.getAttribute("data-context");

let catchUpQueued = false;

function catchUp() {
  if (catchUpQueued) return;
  catchUpQueued = true;
  return inTurn(async () => {
    catchUpQueued = false;
    const before = shownContext();
    await refresh();
    const after = shownContext();
    if (after !== before) console.info(`sojourn: context corrected from ${before} to ${after}, as it was changed elsewhere`);
  });
}

/**
 * Reads the event stream until the session ends.
 * @param {string} url
 * @param {(news: News) => void} tell
 */
function listen(url, tell) {
  const stream = new EventSource(url);
  stream.addEventListener("context", () => tell({ type: "context" }));
  stream.addEventListener("ended", (event) => {
    stream.close();
    tell({ type: "ended", reason: JSON.parse(event.data).reason ?? "" });
  });
  // The browser reconnects by itself, except after a refusal: a dead session, or an outage.
  stream.addEventListener("error", () => {
    if (stream.readyState !== EventSource.CLOSED) return;
    tell({ type: "lost" });
    setTimeout(listen, 3000 + 4000 * Math.random(), url, tell);
  });
}

/**
 * Follows the page's session. One tab listens for all: over HTTP/1.1 a browser opens
 * six connections to a host, so a stream for each tab would stall the seventh.
 * @param {string} url of the event stream
 */
export function follow(url) {
  const name = `sojourn session ${page.session}`;
  const tabs = new BroadcastChannel(name);
  tabs.addEventListener("message", (event) => react(event.data));
  const lead = () =>
    new Promise(() =>
      listen(url, (news) => {
        tabs.postMessage(news);
        react(news);
      }),
    );
  if (navigator.locks) navigator.locks.request(name, lead);
  else lead();

  if (!document.querySelector("[data-live]")) return;
  addEventListener("focus", catchUp);
  document.addEventListener("visibilitychange", () => document.hidden || catchUp());
}
