// The GPC's green display, and the choice of a page to look at without keying it.

import { byId, document, make } from "../dom.js";
import { send, watch } from "../link.js";

const look = byId("look");
const tube = byId("screen");

watch(["flight"], (flight) => {
  const specs = Object.entries(flight.specs).map(([spec, title]) => [spec, `${spec} ${title}`]);
  const choices = [["", "As keyed"], ["0", "The major mode's"], ...specs];
  look.replaceChildren(...choices.map(([value, label]) => make("option", { value }, label)));
});

watch(["flight", "screen"], (_, screen) => {
  if (document.activeElement !== look) look.value = screen?.spec_shown ?? "";
  const { lines, flashing } = screen ?? { lines: [], flashing: [] };
  while (tube.children.length < lines.length) tube.append(make("div"));
  [...tube.children].forEach((row, n) => {
    const columns = flashing.filter(([line]) => line === n).map(([, column]) => column);
    showLine(row, lines[n] ?? "", new Set(columns));
  });
});

function showLine(row, text, flashing) {
  if (row.textContent === text && row.children.length === flashing.size) return;
  if (!flashing.size) return row.replaceChildren(text);
  row.replaceChildren(...[...text].map((c, n) => flashing.has(n) ? make("b", {}, c) : c));
}

look.onchange = () => {
  send("look", { spec: look.value ? Number(look.value) : null });
  look.blur();
};
