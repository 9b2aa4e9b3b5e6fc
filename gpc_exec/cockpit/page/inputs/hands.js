// The two hand controllers. The keyboard, the buttons and a gamepad all work them through here.
//
// The crew look out of the bay with the nose above their heads, so each move is named for what it
// does to that view, and sends the body axis that does it.

import { byId, document, light, notify } from "../dom.js";
import { latest, send } from "../link.js";

export const MOVES = {
  out: { control: "THC +Z", sign: "Out", codes: ["KeyQ"] },
  up: { control: "THC +X", sign: "▲", codes: ["KeyW", "ArrowUp"] },
  in: { control: "THC -Z", sign: "In", codes: ["KeyE"] },
  left: { control: "THC +Y", sign: "◀", codes: ["KeyA", "ArrowLeft"] },
  down: { control: "THC -X", sign: "▼", codes: ["KeyS", "ArrowDown"] },
  right: { control: "THC -Y", sign: "▶", codes: ["KeyD", "ArrowRight"] },
  "twist left": { control: "RHC +YAW", sign: "↺", codes: ["KeyU"] },
  "look up": { control: "RHC -PITCH", sign: "▲", codes: ["KeyI"] },
  "twist right": { control: "RHC -YAW", sign: "↻", codes: ["KeyO"] },
  "look left": { control: "RHC +ROLL", sign: "◀", codes: ["KeyJ"] },
  "look down": { control: "RHC +PITCH", sign: "▼", codes: ["KeyK"] },
  "look right": { control: "RHC -ROLL", sign: "▶", codes: ["KeyL"] },
};

/** The moves that are pressed, each with whether it is being held over. */
const pressed = new Map();
let holdsByDefault = false;

export function command(text) {
  send("controls", { text });
  warnIfPaused();
  if (latest.time?.is_waiting) notify("Time waits for the next step. Key it, skip it or press 1×.");
}

export function warnIfPaused() {
  if (latest.time?.is_paused) notify("Time is paused. That takes effect when it runs.");
}

/** One pulse; or with `holds`, thrust until the release. */
export function press(name, holds = false) {
  if (pressed.has(name)) return;
  pressed.set(name, holds || holdsByDefault);
  buttonOf(name).classList.add("pressed");
  command(MOVES[name].control + (pressed.get(name) ? " HOLD" : ""));
}

export function release(name) {
  const text = `${MOVES[name].control.replace(/[+-]/, "")} RELEASE`;
  if (pressed.get(name)) send("controls", { text });
  pressed.delete(name);
  buttonOf(name).classList.remove("pressed");
}

const buttonOf = (name) => document.querySelector(`[data-control="${MOVES[name].control}"]`);

byId("hold").onclick = () => light(byId("hold"), holdsByDefault = !holdsByDefault);
// A window that loses the focus never hears the key come up.
addEventListener("blur", () => [...pressed.keys()].forEach(release));
