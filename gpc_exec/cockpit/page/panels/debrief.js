// How the flight ended, beside the scripted crew's.

import { byId, make, setText, show } from "../dom.js";
import { send, watch } from "../link.js";

const dialog = byId("debrief");
let wasOver = false;

watch(["debrief"], (debrief) => {
  if (debrief) fill(debrief);
  if (debrief && !wasOver) dialog.showModal();
  if (!debrief) dialog.close();
  wasOver = Boolean(debrief);
  byId("open-debrief").hidden = !wasOver;
});

function fill({ headline, tone, lines, who_flew, heads, rows, is_comparing }) {
  const row = (tag, cells) => make("tr", {}, ...cells.map((text) => make(tag, {}, text)));
  byId("headline").className = tone;
  setText(byId("headline"), headline);
  byId("news").replaceChildren(
    ...lines.map(([text, className]) => make("li", { className }, text)),
  );
  show(byId("who-flew"), who_flew);
  byId("figures").replaceChildren(row("th", heads), ...rows.map((cells) => row("td", cells)));
  byId("comparing").hidden = !is_comparing;
}

byId("open-debrief").onclick = () => dialog.showModal();
byId("retry").onclick = () => send("go_back", { seconds: 60 });
byId("again").onclick = () => send("go_to", { seconds: 0 });
