// How the flight ended, beside the scripted crew's.

import { byId, make, setText } from "../dom.js";
import { send, watch } from "../link.js";
import { goBack } from "./time.js";

const dialog = byId("debrief");
let wasOver = false;

watch(["debrief"], (debrief) => {
  if (debrief) fill(debrief);
  if (debrief && !wasOver) dialog.showModal();
  if (!debrief) dialog.close();
  wasOver = Boolean(debrief);
  byId("open-debrief").hidden = !wasOver;
});

function fill({ headline, is_good, cause, heads, rows, is_comparing }) {
  const row = (tag, cells) => make("tr", {}, ...cells.map((text) => make(tag, {}, text)));
  dialog.classList.toggle("good", is_good);
  setText(byId("headline"), headline);
  setText(byId("cause"), cause ? `${cause[0].toUpperCase()}${cause.slice(1)}.` : "");
  byId("figures").replaceChildren(row("th", heads), ...rows.map((cells) => row("td", cells)));
  byId("comparing").hidden = !is_comparing;
}

byId("open-debrief").onclick = () => dialog.showModal();
byId("retry").onclick = () => goBack(60);
byId("again").onclick = () => send("go_to", { seconds: 0 });
