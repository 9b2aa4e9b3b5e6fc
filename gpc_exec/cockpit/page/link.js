// The socket to the flight: requests go out, and the panels that have changed come back.

import { byId, notify, requestAnimationFrame, show } from "./dom.js";

const RETRY_MS = 1000;
/** The server sends something every second, even if it has no news. */
const SILENCE_MS = 4000;
const [TRY_LATER, FORBIDDEN] = [1013, 403];
const SILENT = "gpc fly is not answering. It is busy, or has been suspended in its terminal.";
const STOPPED = "gpc fly has stopped. If you start it again, open the new address that it prints.";
const RESTARTED = "gpc fly has been started again. Open the new address that it printed.";

/** The latest of each panel, by name. */
export const latest = {};
const watchers = [];
const changed = new Set();
let socket, watchdog;

/** Call `draw` with these panels whenever one of them has changed. */
export function watch(names, draw) {
  watchers.push({ names, draw });
}

/** Returns whether it went. Pulses must not pile up for a server that will wake later. */
export function send(what, details = {}) {
  const isLinked = byId("lost").hidden || details.text?.endsWith("RELEASE");
  if (!isLinked || socket?.readyState !== WebSocket.OPEN) return false;
  socket.send(JSON.stringify({ do: what, ...details }));
  return true;
}

export function connect() {
  socket = new WebSocket(`ws://${location.host}${location.pathname.replace(/[^/]*$/, "socket")}`);
  socket.onmessage = ({ data }) => {
    show(byId("lost"), "");
    expectNews();
    receive(JSON.parse(data));
  };
  socket.onclose = async (closing) => {
    clearTimeout(watchdog);
    show(byId("lost"), await whyClosed(closing));
    setTimeout(connect, RETRY_MS);
  };
}

function expectNews() {
  clearTimeout(watchdog);
  watchdog = setTimeout(() => show(byId("lost"), SILENT), SILENCE_MS);
}

async function whyClosed({ code, reason }) {
  if (code === TRY_LATER) return `${reason}. Close one, and this page will take its place.`;
  const answer = await fetch("icon.svg").catch(() => null);
  if (!answer) return STOPPED;
  return answer.status === FORBIDDEN ? RESTARTED : "The link was broken. Trying again…";
}

function receive({ notice, ...panels }) {
  if (notice) notify(notice);
  // Messages that come faster than the browser can paint share one drawing.
  if (!changed.size) requestAnimationFrame(drawChanges);
  Object.assign(latest, panels);
  for (const name of Object.keys(panels)) changed.add(name);
}

function drawChanges() {
  const due = watchers.filter(({ names }) => names.some((name) => changed.has(name)));
  changed.clear();
  for (const { names, draw } of due) draw(...names.map((name) => latest[name]));
}
