// Helpers for the document. Words go in only as text nodes, so no scenario can add markup.

// The linter knows only the globals that every JavaScript runtime has.
export const { document, requestAnimationFrame } = globalThis;
const { getComputedStyle, IntersectionObserver, ResizeObserver } = globalThis;

const NOTICE_MS = 5000;
let noticeTimer;

export const byId = (id) => document.getElementById(id);

/** An element with these properties and children. Children that are false or empty are left out. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Show these words, or hide the element if there are none. */
export function show(element, text) {
  setText(element, text || "");
  element.hidden = !text;
}

export function light(button, isLit) {
  button.setAttribute("aria-pressed", Boolean(isLit));
}

export function notify(words) {
  const notice = Object.assign(byId("notice"), { hidden: false });
  notice.textContent = words[0].toUpperCase() + words.slice(1);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.hidden = true, NOTICE_MS);
}

function clock(seconds) {
  const two = (number) => String(Math.floor(number)).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60 % 60)}:${two(seconds % 60)}`;
}

/** Mission elapsed time, as the header and the GPC give it. */
export function met(seconds) {
  return `${Math.floor(seconds / 86400)}/${clock(seconds % 86400).padStart(8, "0")}`;
}

/** Returns a function that calls `paint(pen, width, height)`. So does a new size or a scroll. */
export function painter(canvas, paint) {
  let [isInSight, isDue] = [true, false];
  // A picture waits for the next frame, so that it never holds up the answer to a key.
  const repaint = () => {
    if (!isDue) requestAnimationFrame(paintNow);
    isDue = true;
  };
  const paintNow = () => {
    isDue = false;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!width || !height || !isInSight) return;
    const density = Math.min(globalThis.devicePixelRatio, 2);
    Object.assign(canvas, { width: width * density, height: height * density });
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    paint(pen, width, height);
  };
  new ResizeObserver(repaint).observe(canvas);
  new IntersectionObserver((changes) => {
    isInSight = changes.at(-1).isIntersecting;
    repaint();
  }).observe(canvas);
  return repaint;
}

/** Make a path through points that are each [x, y]. */
export function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

export function sayNoTruth(pen, width, height) {
  Object.assign(pen, { fillStyle: "#8b97a3", textAlign: "center" });
  pen.fillText("No true path is known here", width / 2, height / 2);
}
