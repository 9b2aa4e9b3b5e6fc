// The next steps, with why each is done, and what the scripted pilot would press.

import { byId, document, make, setText, show } from "../dom.js";
import { MOVES, warnIfPaused } from "../inputs/hands.js";
import { send, watch } from "../link.js";

const list = byId("checklist");
/** A button that is made afresh between a press and its release is never clicked, so items last. */
let items = new Map();

watch(["flight", "checklist", "time"], (flight, checklist, time) => {
  const entries = checklist ?? [];
  const kept = new Map();
  for (const entry of entries) {
    let name = String(entry.step ?? entry.title);
    while (kept.has(name)) name += "'";
    kept.set(name, items.get(name) ?? item());
    kept.get(name).fill(entry);
  }
  for (const [name, { element }] of items) if (!kept.has(name)) element.remove();
  [...kept.values()].forEach(({ element }, n) => {
    if (list.children[n] !== element) list.insertBefore(element, list.children[n] ?? null);
  });
  items = kept;

  const advice = entries.flatMap((entry) => entry.controls).map(parsed);
  for (const button of document.querySelectorAll("[data-control]")) {
    const advised = advice.find(({ control }) => control === button.dataset.control);
    button.classList.toggle("advised", Boolean(advised));
    button.dataset.times = advised?.count > 1 ? `×${advised.count}` : "";
  }
  const isWanted = advice.length || entries.some((entry) => entry.keys);
  show(byId("prompt"), !flight.is_log && !time.is_over && prompt(time, isWanted));
});

function prompt({ is_manual, is_waiting }, isWanted) {
  if (!is_manual) return "Press Take over (T) to do these yourself.";
  if (is_waiting) return "Time waits: press what is ringed in amber, or 1×.";
  return isWanted ? "Press what is ringed in amber." : "Nothing to do yet: press Next event (N).";
}

function parsed(text) {
  const [, control, count] = text.match(/^(.*?)(?: (\d+))?$/);
  return { control, count: Number(count ?? 1) };
}

/** Such as "E ×3 (in)", or the name on a pushbutton. */
function inWords({ control, count }) {
  const [name, move] = Object.entries(MOVES).find(([, it]) => it.control === control) ?? [];
  if (!move) return control;
  return `${move.codes[0].at(-1)}${count > 1 ? ` ×${count}` : ""} (${name})`;
}

function item() {
  let shown;
  // The second half of a double click would land on whatever has taken this item's place.
  const onclick = (skip) => ({ detail }) => detail > 1 || take(shown, skip);
  const [title, when] = [make("span"), make("time")];
  const [warning, action, press, preview, why] = ["warning", "action", "press", "keys", "why"]
    .map((className) => make("p", { className }));
  const keys = make("button", { className: "advised keys", onclick: onclick(false) });
  const skip = make("button", { className: "small skip", onclick: onclick(true) }, "Skip");
  keys.title = "Key this in. You can also type it yourself.";
  skip.title = "Go on to the next step, without these keys";
  const heading = make("h3", {}, title, when);
  const element = make("li", {}, heading, warning, keys, skip, press, action, preview, why);

  function fill(entry) {
    shown = entry;
    element.classList.toggle("later", entry.is_later);
    setText(title, entry.title);
    setText(when, entry.when);
    show(warning, entry.warning);
    show(action, entry.action);
    show(press, entry.controls.map(parsed).map(inWords).join(", "));
    show(preview, entry.preview);
    show(keys, entry.keys);
    skip.hidden = !entry.step;
    show(why, entry.why);
  }
  return { element, fill };
}

function take({ step, keys }, skip) {
  if (step) {
    send("step", { checklist: step[0], place: step[1], skip });
  } else {
    send("look", { spec: null }); // The pilot's keys are for the page that was last keyed.
    send("keys", { text: keys });
  }
  warnIfPaused();
}
