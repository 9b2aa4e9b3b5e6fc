// The flight's name, the choice of starts, who has the controls, and the help.

import { byId, document, make, notify, setText } from "../dom.js";
import { latest, send, watch } from "../link.js";

const starts = byId("starts");

watch(["flight"], (flight) => {
  document.title = `${flight.name} · gpc fly`;
  setText(byId("name"), flight.name);
  setText(byId("description"), flight.description ?? "");
  starts.replaceChildren(
    make("option", { value: "", hidden: true }, "Start…"),
    ...Object.entries(flight.starts).map(([value, label]) => make("option", { value }, label)),
  );
  if (flight.remarks.length) notify(flight.remarks.join(" "));
});

watch(["flight", "time"], (flight, time) => {
  const who = flight.is_log ? "Playing a log" : time.is_manual ? "You fly" : "The crew flies";
  setText(byId("who"), who);
  setText(byId("handover"), time.is_manual ? "Hand back" : "Take over");
  byId("handover").disabled = flight.is_log;
  byId("handover").hidden = time.is_over;
  document.body.classList.toggle("manual", time.is_manual && !flight.is_log);
});

starts.onchange = () => {
  const { flight, time } = latest;
  const wouldLose = time.user_has_flown && !time.is_over && !flight.is_log && !flight.keeps_logs;
  if (!wouldLose || confirm("Leave the flight that you are flying?")) {
    send("start", { name: starts.value });
  }
  starts.value = "";
  starts.blur();
};
byId("handover").onclick = () => send("handover", { to_user: !latest.time.is_manual });
byId("open-help").onclick = () => byId("help").showModal();
for (const button of document.querySelectorAll("[data-close]")) {
  button.onclick = () => button.closest("dialog").close();
}
