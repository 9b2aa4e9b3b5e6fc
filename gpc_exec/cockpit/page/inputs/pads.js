// The hand controllers as buttons on the page.

import { byId, make } from "../dom.js";
import { MOVES, press, release } from "./hands.js";

for (const [name, { control, sign, codes }] of Object.entries(MOVES)) {
  const [device, axis] = control.replace("-", "−").split(" ");
  const button = make(
    "button",
    { title: `${name}: ${control}`, ariaLabel: name },
    make("kbd", {}, codes[0].at(-1)),
    `${sign}\uFE0E`, // Or a phone draws an arrow as an emoji.
    make("small", {}, axis),
  );
  button.dataset.control = control;
  button.onpointerdown = (event) => {
    if (event.button || button.matches(":disabled")) return;
    button.setPointerCapture(event.pointerId);
    press(name, event.shiftKey);
  };
  button.onlostpointercapture = () => release(name);
  button.onclick = (event) => {
    if (event.detail) return; // The rest is for a click that came from the keyboard.
    press(name);
    release(name);
  };
  byId(device).append(button);
}
