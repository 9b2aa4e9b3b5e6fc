// A gamepad, in the browsers' standard mapping. A stick is a switch, as the Shuttle's THC was.

import { press, release } from "./hands.js";

const POLL_MS = 20;
/** A control must come well back before it can pulse again, or a trembling thumb would chatter. */
const [ON, OFF] = [0.6, 0.35];
const HOLD_BUTTON = 0;

const stick = (axis, sign) => (pad) => sign * (pad.axes[axis] ?? 0);
const button = (number) => (pad) => pad.buttons[number]?.value ?? 0;
const BINDINGS = {
  up: [stick(1, -1), button(12)],
  down: [stick(1, 1), button(13)],
  left: [stick(0, -1), button(14)],
  right: [stick(0, 1), button(15)],
  out: [button(6)],
  in: [button(7)],
  "look up": [stick(3, -1)],
  "look down": [stick(3, 1)],
  "look left": [stick(2, -1)],
  "look right": [stick(2, 1)],
  "twist left": [button(4)],
  "twist right": [button(5)],
};

const deflected = new Set();
let timer;

function poll() {
  // In any other mapping a throttle at rest can look like a stick that is hard over.
  const pads = [...navigator.getGamepads()].filter((pad) => pad?.mapping === "standard");
  const holds = pads.some((pad) => button(HOLD_BUTTON)(pad) > ON);
  for (const [name, controls] of Object.entries(BINDINGS)) {
    const travel = Math.max(0, ...pads.flatMap((pad) => controls.map((read) => read(pad))));
    if (travel > ON && !deflected.has(name)) {
      deflected.add(name);
      press(name, holds);
    } else if (travel < OFF && deflected.delete(name)) {
      release(name);
    }
  }
}

addEventListener("gamepadconnected", () => timer ??= setInterval(poll, POLL_MS));
