// The crew's notes, the burns and the alarms, the latest first.

import { byId, clock, make, setText } from "../dom.js";
import { watch } from "../link.js";

watch(["events"], (events) => {
  const alarms = (events ?? []).filter(([, kind]) => kind === "alarm").length;
  setText(byId("alarms"), `${alarms || "No"} alarm${alarms === 1 ? "" : "s"}`);
  byId("alarms").classList.toggle("alarm", alarms > 0);
  byId("events").replaceChildren(
    ...(events ?? []).map(([seconds, kind, text]) =>
      make("li", { className: kind }, make("time", {}, clock(seconds)), make("span", {}, text))
    ),
  );
});
