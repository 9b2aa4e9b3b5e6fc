// Range, rate and alignment.

import { byId, make, setText } from "../dom.js";
import { watch } from "../link.js";

watch(["readouts"], (readouts) => {
  setText(byId("source"), readouts?.source ?? "No reading");
  byId("readouts").replaceChildren(
    ...(readouts?.values ?? []).map(([label, value, unit, isAlarming]) =>
      make(
        "div",
        { className: isAlarming ? "alarming" : "" },
        make("dt", {}, label),
        make("dd", {}, value, make("small", {}, unit)),
      )
    ),
  );
});
