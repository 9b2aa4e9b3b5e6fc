// Where the logs are kept, and the links that save them.

import { byId, document, make, notify, show } from "../dom.js";
import { watch } from "../link.js";

const NOT_KEPT = "gpc fly has no --out, so it keeps no log unless you save it here.";
let known;

watch(["logs"], ({ folder, has_log, earlier }) => {
  const attempts = Object.entries(earlier);
  const keeping = folder ? `The logs are kept in ${folder}.` : NOT_KEPT;
  for (const note of document.querySelectorAll(".keeping")) {
    show(note, (has_log || attempts.length) && keeping);
  }
  for (const link of document.querySelectorAll(".save")) link.hidden = !has_log;
  byId("earlier").replaceChildren(...attempts.map(item));
  if (attempts.length > known) {
    notify(`Your last attempt is set aside as ${attempts.at(-1)[0]}, under Flights.`);
  }
  known = attempts.length;
});

function item([name, description]) {
  const link = make("a", { href: `${name}/run.mcap`, download: `${name}.mcap` }, name);
  return make("li", {}, link, `: ${description}`);
}
