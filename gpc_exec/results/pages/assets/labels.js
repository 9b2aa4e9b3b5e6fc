// Name points on a plot, each in the nearest place that is clear. Only the browser knows how
// large the plot and the text are, so this cannot be done in Python. Lengths are in pixels.
"use strict";

const LABEL_SIZE = 12;
const LABEL_LENGTH = 24;
const LABEL_GAPS = [10, 22, 38, 56, 78, 104];
const LABEL_DIRECTIONS = 16;

function keepLabelled(plot, labels, family) {
  const fixed = plot.layout.annotations ?? [];
  const place = () =>
    Plotly.relayout(plot, { annotations: [...fixed, ...placeLabels(plot, labels, family)] });
  plot.on("plotly_relayout", (change) => "annotations" in change || place());
  return place();
}

function placeLabels(plot, labels, family) {
  const { xaxis, yaxis } = plot._fullLayout;
  const pixel = (x, y) => ({ x: xaxis.l2p(x), y: yaxis.l2p(y) });
  const [width, height] = [xaxis._length, yaxis._length];
  const area = { x: width / 2, y: height / 2, width, height };
  const ink = plot.data.flatMap((trace) =>
    trace.x.flatMap((x, i) => (x === null ? [] : [pixel(x, trace.y[i])])),
  );
  const shown = labels
    .map((label) => ({ ...label, point: pixel(label.x, label.y) }))
    .filter(({ point }) => touches(area, point));
  const taken = shown.map(({ point }) => ({ ...point, width: 12, height: 12 }));
  const origin = pixel(0, 0);
  const zeroLines = [{ ...area, x: origin.x, width: 0 }, { ...area, y: origin.y, height: 0 }];
  const leaders = [];
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `600 ${LABEL_SIZE}px ${family}`;

  return shown.flatMap(({ x, y, text, colour, point }) => {
    text = shortened(text);
    const size = { width: ruler.measureText(text).width + 6, height: LABEL_SIZE + 8 };
    let best = null;
    for (const box of boxesAround(point, size)) {
      if (!contains(area, box) || taken.some((other) => touches(box, other))) continue;
      const leader = pointsBetween(point, box);
      const cost =
        box.gap +
        20 * zeroLines.some((line) => touches(box, line)) +
        40 * ink.some((dot) => touches(box, dot)) +
        80 * leaders.some((dot) => touches(box, dot)) +
        80 * taken.some((other) => !touches(other, point) && leader.some((d) => touches(other, d)));
      if (!best || cost < best.cost) best = { box, leader, cost };
    }
    if (!best) return []; // It still shows under the pointer, and after a zoom.
    taken.push(best.box);
    leaders.push(...best.leader);
    return {
      x, y, text,
      ax: best.box.x - point.x,
      ay: best.box.y - point.y,
      arrowcolor: colour,
      arrowhead: 0,
      arrowwidth: 0.8,
      standoff: 6,
      font: { color: colour, size: LABEL_SIZE, weight: 600 },
    };
  });
}

// The text is escaped, so an entity counts as one character.
function shortened(text) {
  const characters = text.match(/&\w+;|./gsu) ?? [];
  if (characters.length <= LABEL_LENGTH) return text;
  return characters.slice(0, LABEL_LENGTH - 1).join("") + "…";
}

function* boxesAround(point, size) {
  for (const gap of LABEL_GAPS) {
    for (let i = 0; i < LABEL_DIRECTIONS; i++) {
      const angle = 2 * Math.PI * (i / LABEL_DIRECTIONS - 1 / 8);
      const x = point.x + (gap + size.width / 2) * Math.cos(angle);
      const y = point.y + (gap + size.height / 2) * Math.sin(angle);
      yield { x, y, gap, ...size };
    }
  }
}

function pointsBetween(from, to) {
  return Array.from({ length: 12 }, (_, i) => ({
    x: from.x + ((to.x - from.x) * (i + 1)) / 12,
    y: from.y + ((to.y - from.y) * (i + 1)) / 12,
  }));
}

// A box is its centre and its size. A point is a box of no size.
function touches(box, other) {
  return (
    2 * Math.abs(box.x - other.x) <= box.width + (other.width ?? 0) &&
    2 * Math.abs(box.y - other.y) <= box.height + (other.height ?? 0)
  );
}

function contains(box, other) {
  return touches(box, { ...other, width: -other.width, height: -other.height });
}
