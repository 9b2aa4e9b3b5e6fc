// The computer's keyboard. Moves go by a key's place, so they lie the same way on any layout.

import { byId } from "../dom.js";
import { MOVES, press, release } from "./hands.js";

const BUTTONS = { " ": "pause", b: "rewind", n: "skip", t: "handover", "?": "open-help" };

const moveOf = ({ code }) => Object.keys(MOVES).find((name) => MOVES[name].codes.includes(code));

function isForSomethingElse({ target, key, ctrlKey, metaKey, altKey }) {
  const isSliding = target.matches("[type=range], select") && key.startsWith("Arrow");
  const isTyping = target.matches("input:not([type=range])");
  return ctrlKey || metaKey || altKey || isSliding || isTyping || target.closest("dialog[open]");
}

addEventListener("keydown", (event) => {
  if (isForSomethingElse(event)) return;
  const [move, button] = [moveOf(event), BUTTONS[event.key.toLowerCase()]];
  if (!move && !button && event.key !== "/") return;
  event.preventDefault();
  if (event.repeat) return;
  if (move) press(move, event.shiftKey);
  else if (button) byId(button).click();
  else byId("scratch-pad").focus();
});

addEventListener("keyup", (event) => {
  if (moveOf(event)) release(moveOf(event));
  if (event.key === "Escape" && event.target.matches("select")) event.target.blur();
  // Some browsers would also click the button that has the focus.
  if (event.key === " " && !isForSomethingElse(event)) event.preventDefault();
});
