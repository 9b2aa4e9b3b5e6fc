// The Shuttle's 32 keys. A command gathers on the scratch pad, and goes at its last key.

import { byId, make } from "../dom.js";
import { send, watch } from "../link.js";
import { warnIfPaused } from "./hands.js";

const ROWS = [
  ["FAULT SUMM", "SYS SUMM", "MSG RESET", "ACK"],
  ["GPC/ CRT", "A", "B", "C"],
  ["I/O RESET", "D", "E", "F"],
  ["ITEM", "1", "2", "3"],
  ["EXEC", "4", "5", "6"],
  ["OPS", "7", "8", "9"],
  ["SPEC", "−", "0", "+"],
  ["RESUME", "CLEAR", ".", "PRO"],
];
const FIRST_KEYS = ["ITEM", "OPS", "SPEC", "RESUME", "MSG RESET"];
const LAST_KEYS = ["EXEC", "PRO", "RESUME", "MSG RESET"];
const isEmulated = (key) =>
  /^[\d.+−]$|CLEAR/.test(key) || [...FIRST_KEYS, ...LAST_KEYS].includes(key);

const pad = byId("scratch-pad");
let lastCommand = "";

function strike(key) {
  if (key === "CLEAR") return write(pad.value.replace(/ *([A-Za-z]+|.) *$/, ""));
  const before = FIRST_KEYS.includes(key) ? "" : pad.value;
  const joins = /[\d.]/.test(key) && /[\d.+−-]$/.test(before);
  write(before + (joins || !before ? "" : " ") + key);
  if (LAST_KEYS.includes(key)) enter();
}

function write(text) {
  pad.value = sessionStorage.scratchPad = text;
}

function enter() {
  if (!pad.value.trim() || !send("keys", { text: pad.value })) return;
  lastCommand = pad.value;
  warnIfPaused();
  write("");
}

watch(["flight"], (flight) => {
  pad.disabled = flight.is_log;
  byId("keypad").replaceChildren(
    ...ROWS.flat().map((key) =>
      make("button", {
        className: key.length > 1 ? "word" : "",
        disabled: flight.is_log || !isEmulated(key),
        title: isEmulated(key) ? "" : "This key is not emulated",
        onclick: () => strike(key),
      }, key)
    ),
  );
});

watch(["refused"], (request) => {
  if (request?.do === "keys" && !pad.value) write(request.text);
});

pad.value = sessionStorage.scratchPad ?? "";
pad.oninput = () => sessionStorage.scratchPad = pad.value;
pad.onfocus = () => pad.placeholder = "Esc, to fly again";
pad.onblur = () => pad.placeholder = "or type: /";
pad.onkeydown = ({ key }) => {
  if (key === "Enter") enter();
  if (key === "ArrowUp" && !pad.value) write(lastCommand);
  if (key === "Escape") pad.blur();
};
