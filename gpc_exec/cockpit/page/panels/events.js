// The crew's notes, the burns and the alarms, the latest first.

import { byId, make, met, setText } from "../dom.js";
import { watch } from "../link.js";

watch(["flight", "events"], (flight, events) => {
  const alarms = (events ?? []).filter(([, kind]) => kind === "alarm").length;
  setText(byId("alarms"), `${alarms || "No"} alarm${alarms === 1 ? "" : "s"}`);
  byId("alarms").classList.toggle("alarm", alarms > 0);
  byId("events").replaceChildren(
    ...(events ?? []).map(([seconds, kind, text]) =>
      make(
        "li",
        { className: kind },
        make("time", {}, met(flight.met + seconds)),
        make("span", {}, text),
      )
    ),
  );
});
