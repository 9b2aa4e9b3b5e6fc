// The crew's next steps, with why each is done, and what the scripted pilot would press.

import { byId, clock, document, make, setText } from "../dom.js";
import { latest, send, watch } from "../link.js";

const list = byId("checklist");
let shown;

watch(["checklist", "time"], (checklist, time) => {
  const entries = checklist ?? [];
  const isUsers = time.is_manual && !latest.flight.is_log;
  // A button that is made afresh between a press and its release is never clicked.
  const lasting = JSON.stringify([isUsers, entries.map((it) => [it.title, it.action, it.keys])]);
  if (lasting !== shown) list.replaceChildren(...entries.map((each) => item(each, isUsers)));
  shown = lasting;
  entries.forEach((entry, n) => {
    setText(
      list.children[n].querySelector("time"),
      entry.seconds ? `in ${clock(entry.seconds)}` : "",
    );
    list.children[n].dataset.checklist = entry.checklist ?? "";
  });

  const advice = isUsers ? entries.flatMap((entry) => entry.controls) : [];
  for (const button of document.querySelectorAll("[data-control]")) {
    const isAdvised = advice.some((text) => `${text} `.startsWith(`${button.dataset.control} `));
    button.classList.toggle("advised", isAdvised);
  }
});

function item({ title, action, why, condition, keys, checklist }, isUsers) {
  const keyIn = () => send("keys", { text: keys });
  const tickOff = () => send("tick_off", { checklist: element.dataset.checklist });
  const element = make(
    "li",
    {},
    make("h3", {}, title, make("time")),
    action && make("p", { className: checklist ? "keys" : "action" }, action),
    isUsers && keys && make("button", { className: "advised keys", onclick: keyIn }, keys),
    why && make("p", { className: "why" }, why),
    condition && make("p", { className: "condition" }, `When ${condition}`),
    isUsers && checklist && make("button", { className: "small", onclick: tickOff }, "Tick off"),
  );
  return element;
}
