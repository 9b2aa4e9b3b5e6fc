// The socket to the flight: requests go out, and the panels that have changed come back.

import { byId, notify, requestAnimationFrame } from "./dom.js";

const RETRY_MS = 1000;

/** The latest of each panel, by name. */
export const latest = {};
const watchers = [];
const changed = new Set();
let socket;

/** Call `draw` with these panels whenever one of them has changed. */
export function watch(names, draw) {
  watchers.push({ names, draw });
}

export function send(what, details = {}) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ do: what, ...details }));
}

export function connect() {
  socket = new WebSocket(`ws://${location.host}${location.pathname.replace(/[^/]*$/, "socket")}`);
  socket.onopen = () => byId("lost").hidden = true;
  socket.onmessage = ({ data }) => receive(JSON.parse(data));
  socket.onclose = () => {
    byId("lost").hidden = false;
    setTimeout(connect, RETRY_MS);
  };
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
