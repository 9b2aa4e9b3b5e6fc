// The relative motion, as the crew's charts have it: ahead is to the left, and the Earth is below.

import { byId, painter, sayNoTruth, setText, trace } from "../dom.js";
import { latest, watch } from "../link.js";
import { facesOf } from "../views/mesh.js";
import { add, outOf } from "../views/vectors.js";

const MARGIN = 24;
const FEET_A_MILE = 6076.115;
/** Feet to a pixel, beyond which a vehicle is only a dot. */
const TOO_SMALL = 9;

const repaint = painter(byId("plot"), (pen, width, height) => {
  const { plot, scenery } = latest;
  if (!plot) return latest.flight && sayNoTruth(pen, width, height);
  const here = plot.past.at(-1);
  const { place, feet } = fitted([...plot.past, ...plot.coast], here, width, height);
  drawGrid(pen, place, feet, width, height);

  if (feet < TOO_SMALL && scenery.station.length) {
    const hull = scenery.station.filter((part) => !part.follows_sun);
    outline(pen, place, hull, scenery.port, plot.station_axes, [0, 0], "#56636f");
    outline(pen, place, scenery.orbiter, scenery.ring, plot.orbiter_axes, here, "#7f909f");
  }
  Object.assign(pen, { lineWidth: 1.8, lineJoin: "round", strokeStyle: "#6cc7ff" });
  trace(pen, plot.past.map(place));
  pen.stroke();
  pen.setLineDash([4, 4]);
  pen.strokeStyle = "#ffbe4d";
  trace(pen, plot.coast.map(place));
  pen.stroke();
  dot(pen, place([0, 0]), "#e8eef3");
  if (feet > 2) {
    const [x, y] = place([0, 0]);
    pen.textAlign = "center";
    pen.fillText(latest.flight.target, x, y - 10, 120);
  }
  dot(pen, place(here), "#6cc7ff");
});

watch(["plot", "scenery"], (plot) => {
  setText(byId("plot-note"), plot ? `Dashed: a ${plot.minutes} min coast` : "");
  repaint();
});

/** One scale for both axes, which holds the points and both vehicles. */
function fitted(points, [x, z], width, height) {
  const all = [...points, [0, 0], [x + 60, z + 60], [x - 60, z - 60]];
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = all.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const least = Math.max(
    (right - left) / (width - 2 * MARGIN),
    (bottom - top) / (height - 2 * MARGIN),
  );
  const feet = 2 ** (Math.ceil(4 * Math.log2(Math.abs(least))) / 4); // In steps, so that it holds still.
  const place = ([ahead, down]) => [
    width / 2 - (ahead - (left + right) / 2) / feet,
    height / 2 + (down - (top + bottom) / 2) / feet,
  ];
  return { place, feet };
}

function drawGrid(pen, place, feet, width, height) {
  const [given, feetInIt] = feet > 150 ? ["nmi", FEET_A_MILE] : ["ft", 1];
  const [unit, factor] = latest.flight.units[given];
  const size = feetInIt / factor;
  const decade = 10 ** Math.floor(Math.log10(40 * feet / size));
  const step = [1, 2, 5, 10].map((k) => k * decade).find((k) => k * size > 40 * feet);
  const pitch = step * size / feet;
  const [x0, y0] = place([0, 0]);
  pen.fillStyle = "#18212a";
  for (let x = x0 % pitch; x < width; x += pitch) pen.fillRect(Math.round(x), 0, 1, height);
  for (let y = y0 % pitch; y < height; y += pitch) pen.fillRect(0, Math.round(y), width, 1);
  pen.fillStyle = "#3b4956";
  pen.fillRect(Math.round(x0), 0, 1, height);
  pen.fillRect(0, Math.round(y0), width, 1);
  pen.fillStyle = "#8b97a3";
  pen.fillText("← Ahead  ↓ Earth", 6, height - 6);
  pen.textAlign = "right";
  pen.fillText(`Grid ${step.toLocaleString("en")} ${unit}`, width - 6, height - 6);
}

/** A vehicle from the side. Its parts are measured from `origin`, in its own axes. */
function outline(pen, place, parts, origin, axes, [ahead, down], colour) {
  pen.fillStyle = pen.strokeStyle = colour;
  for (const { corners } of facesOf(parts)) {
    const points = corners.map((corner) => outOf(axes, add(corner, origin)));
    trace(pen, points.map(([x, , z]) => place([ahead + x, down + z])));
    pen.fill();
    pen.stroke();
  }
}

function dot(pen, [x, y], colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, 3.5, 0, 2 * Math.PI);
  pen.fill();
}
