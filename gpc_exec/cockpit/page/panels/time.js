// The clock, the speeds, and the bar along which the flight can be wound either way.

import { byId, light, make, met, setText, show } from "../dom.js";
import { latest, send, watch } from "../link.js";

const scrubber = byId("scrubber");
let isScrubbing = false;

watch(["flight"], (flight) => {
  scrubber.max = Math.ceil(flight.duration);
  const button = (name, speed) => make("button", { onclick: () => send("play", { speed }) }, name);
  byId("speeds").replaceChildren(...flight.speeds.map(button));
});

watch(["flight", "time"], (_, time) => {
  const isRunning = !time.is_paused && !time.is_hurrying;
  setText(byId("met"), met(time.met));
  light(byId("pause"), time.is_paused && !time.is_hurrying);
  light(byId("skip"), time.is_hurrying);
  [...byId("speeds").children].forEach((each, n) => light(each, isRunning && n === time.speed));
  if (!isScrubbing) scrubber.value = time.seconds;
  scrubber.parentNode.style.setProperty("--flown", time.seconds / scrubber.max);
  scrubber.parentNode.style.setProperty("--furthest", (time.furthest ?? 0) / scrubber.max);
});

watch(["flight", "ticks"], (flight, ticks) => {
  byId("ticks").replaceChildren(...(ticks ?? []).map(([seconds, kind]) => {
    const tick = make("i", { className: kind });
    tick.style.left = `${100 * seconds / flight.duration}%`;
    return tick;
  }));
});

byId("pause").onclick = () => {
  const { is_paused, is_hurrying, speed } = latest.time;
  if (is_paused && !is_hurrying) send("play", { speed });
  else send("pause");
};
byId("rewind").onclick = () => send("go_back", { seconds: 30 });
byId("skip").onclick = () => send("skip");
scrubber.oninput = () => {
  isScrubbing = true;
  show(byId("dragged-to"), met(latest.flight.met + Number(scrubber.value)));
  scrubber.parentNode.style.setProperty("--dragged", scrubber.value / scrubber.max);
};
scrubber.onchange = () => {
  stopScrubbing();
  send("go_to", { seconds: Number(scrubber.value) });
};
scrubber.onpointerup = () =>
  setTimeout(() => {
    stopScrubbing();
    scrubber.blur(); // Or the arrow keys would move time, and not the Orbiter.
  });

function stopScrubbing() {
  isScrubbing = false;
  show(byId("dragged-to"), "");
}
