// The flight's name, the choice of starts, who has the controls, and the help.

import { byId, document, make, setText, show } from "../dom.js";
import { latest, send, watch } from "../link.js";

watch(["flight"], (flight) => {
  document.title = `${flight.name} · gpc fly`;
  setText(byId("name"), flight.name);
  setText(byId("description"), flight.description ?? "");
  byId("starts").replaceChildren(...Object.entries(flight.starts).map(startButton));
  show(byId("remarks"), flight.remarks.map((it) => it[0].toUpperCase() + it.slice(1)).join(" "));
  document.body.classList.toggle("metric", flight.units.ft[0] === "m");
  for (const figure of document.querySelectorAll("[data-unit]")) {
    const { value, unit: given } = figure.dataset;
    const [unit, factor] = flight.units[given];
    setText(figure, `${factor === 1 ? value : (value * factor).toPrecision(3)} ${unit}`);
  }
});

watch(["flight", "time"], (flight, time) => {
  const who = flight.is_log ? "Playing a log" : time.is_manual ? "You fly" : "The crew flies";
  setText(byId("who"), who);
  setText(byId("handover"), time.is_manual ? "Hand back" : "Take over");
  byId("handover").disabled = flight.is_log;
  byId("handover").hidden = time.is_over;
  document.body.classList.toggle("manual", time.is_manual && !flight.is_log);
});

function startButton([name, label]) {
  const onclick = () => {
    send("start", { name });
    byId("flights").close();
  };
  return make("button", { onclick }, label);
}

byId("open-flights").onclick = () => byId("flights").showModal();
byId("handover").onclick = () => send("handover", { to_user: !latest.time.is_manual });
byId("open-help").onclick = () => byId("help").showModal();
for (const button of document.querySelectorAll("[data-close]")) {
  button.onclick = () => button.closest("dialog").close();
}
