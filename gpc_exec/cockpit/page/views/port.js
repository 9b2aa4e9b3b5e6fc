// The station's docking ring, and the target on its hatch.
//
// The target's cross stands off from its plate. From the docking axis it hides the plate's own
// lines exactly, and from anywhere else it slides off them.

import { trace } from "../dom.js";

const [RING, HATCH, PLATE] = [2.25, 1.85, 0.72];
const [PLATE_DEPTH, CROSS_DEPTH] = [-1, -0.1];
const QUARTERS = [0, 90, 180, 270];

/** `place` takes a point in feet from the port, in the station's axes, to the lens's. */
export function drawPort(pen, lens, place) {
  const polar = (depth, radius, degrees, aside = 0) => {
    const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)];
    return [depth, radius * cos - aside * sin, radius * sin + aside * cos];
  };
  const fill = (colour, corners) => {
    trace(pen, lens.outline(corners.map(place)));
    pen.fillStyle = colour;
    pen.fill();
  };
  const circle = (depth, radius) =>
    Array.from({ length: 49 }, (_, n) => polar(depth, radius, 7.5 * n));
  const spoke = (colour, depth, from, to, half, angle, tip = half) => {
    const corners = [[from, -half], [to, -tip], [to, tip], [from, half]];
    fill(colour, corners.map(([radius, aside]) => polar(depth, radius, angle, aside)));
  };

  fill("#2a2d31", circle(PLATE_DEPTH, RING));
  fill("#8d9096", circle(PLATE_DEPTH, 1.4));
  fill("#a6a9ad", circle(PLATE_DEPTH, 1.3));
  fill("#0c0d0f", circle(PLATE_DEPTH, PLATE));
  for (const angle of QUARTERS) {
    spoke("#b9b9b4", PLATE_DEPTH, 0, PLATE - 0.04, 0.012, angle);
    for (const at of [0.44, 0.54, 0.64]) spoke("#e6e6e0", PLATE_DEPTH, at, at + 0.02, 0.06, angle);
  }
  for (let angle = 15; angle < 360; angle += 15) {
    if (angle % 90) spoke("#e6e6e0", PLATE_DEPTH, PLATE - 0.11, PLATE - 0.04, 0.009, angle);
  }
  for (const angle of QUARTERS) spoke("#000", CROSS_DEPTH, 0, 0.33, 0.05, angle);
  for (const angle of QUARTERS) spoke("#fff", CROSS_DEPTH, -0.03, 0.31, 0.032, angle);

  for (const angle of [30, 150, 270]) spoke("#c4c2b8", 0, HATCH + 0.1, 1.2, 0.8, angle, 0.3);
  fill("#dcdcd6", [...circle(0, RING), ...circle(0, HATCH).reverse()]);
  for (let angle = 15; angle < 360; angle += 30) spoke("#55585c", 0, 1.96, 2.14, 0.07, angle);
}
