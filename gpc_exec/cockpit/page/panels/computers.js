// The annunciation matrix, each computer's mode, and the faults that a user can give.

import { byId, make, setText, show } from "../dom.js";
import { send, watch } from "../link.js";

const FAULTS = {
  "Halt": "halt",
  "Flip a bit": "upset V_FILT[0] bit 45",
  "Slow": "slow 10 %",
  "Reload": "reload",
};
const DILEMMA = "Dilemma: the computers disagree, and no new command passes. Drop one of them.";

byId("open-computers").onclick = () => byId("computers").showModal();
byId("fault").onkeydown = ({ key, target }) => {
  if (key === "Enter" && target.value) send("fault", { text: target.value });
};

watch(["computers"], (set) => {
  if (!set) return;
  const running = set.gpcs.filter(({ mode }) => mode !== "FAIL").length;
  const button = byId("open-computers");
  setText(button, set.is_dilemma ? "Dilemma…" : `${running} of ${set.gpcs.length} GPCs…`);
  button.classList.toggle("bad", set.is_dilemma || running < set.gpcs.length);
  show(byId("dilemma"), set.is_dilemma && DILEMMA);
  byId("matrix").replaceChildren(...set.matrix.flatMap(lamps));
  byId("gpcs").replaceChildren(...set.gpcs.map((gpc, i) => row(gpc, i + 1, set.is_dilemma)));
});

function lamps(states, voter) {
  return states.map((state, accused) => {
    const title = voter === accused
      ? `GPC ${voter + 1} has failed`
      : `GPC ${voter + 1} votes against GPC ${accused + 1}`;
    return make("span", { className: state, title }, voter === accused && `${voter + 1}`);
  });
}

function row({ mode, strings, halt_keys }, number, isDilemma) {
  const button = (label, what, text) =>
    make("button", { className: "small", title: text, onclick: () => send(what, { text }) }, label);
  const faults = Object.entries(FAULTS).map(([label, fault]) =>
    button(label, "fault", `gpc${number} ${fault}`)
  );
  const drop = isDilemma && mode !== "FAIL" && button("Drop", "keys", halt_keys);
  const held = strings.length ? `${mode === "FAIL" ? "lost" : "strings"} ${strings.join(" ")}` : "";
  return make(
    "tr",
    {},
    make("td", {}, `GPC ${number}`),
    make("td", { className: mode === "RUN" ? "good" : "bad" }, mode),
    make("td", {}, held),
    make("td", {}, drop, ...faults),
  );
}
