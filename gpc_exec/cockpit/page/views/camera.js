// The centreline camera, which looks out through the middle of the Orbiter's docking ring.

import { byId, painter, sayNoTruth, setText } from "../dom.js";
import { latest, watch } from "../link.js";
import { Lens } from "./lens.js";
import { drawSky } from "./sky.js";
import { drawStation } from "./station.js";
import { length, subtract } from "./vectors.js";

/** The fields of view, in degrees. */
const FIELDS = [10, 20, 40];
const CHOICES = [null, ...FIELDS];
const GREEN = "#5cf08c";
let chosen = null;
let field = FIELDS.at(-1);

const repaint = painter(byId("camera"), (pen, width, height) => {
  const { view, scenery } = latest;
  if (!view) return latest.flight && sayNoTruth(pen, width, height);
  field = chosen ?? fieldFor(subtract(view.port, scenery.camera));
  setText(byId("zoom"), `${chosen ? "" : "Auto "}${field}°`);
  const lens = new Lens(width, height, field);
  drawSky(pen, lens, view);
  drawStation(pen, lens, view, scenery, scenery.camera);
  drawReticle(pen, lens);
});

watch(["view", "scenery"], repaint);
byId("zoom").onclick = () => {
  chosen = CHOICES[(CHOICES.indexOf(chosen) + 1) % CHOICES.length];
  repaint();
};

/** The narrowest that holds the target, or from far off the station. It is slow to zoom back in. */
function fieldFor(port) {
  const radius = length(port) > 400 ? 150 : 1;
  const degrees = 2 * Math.atan2(Math.hypot(port[0], port[1]) + radius, -port[2]) * 180 / Math.PI;
  return FIELDS.find((each) => degrees < each * (each < field ? 0.7 : 1)) ?? FIELDS.at(-1);
}

/** A tick for each degree, or for each five in the widest field. */
function drawReticle(pen, { width, height, focal }) {
  const step = field > 20 ? 5 : 1;
  pen.translate(width / 2, height / 2);
  pen.beginPath();
  for (let quarter = 0; quarter < 4; quarter++) {
    pen.rotate(Math.PI / 2);
    pen.moveTo(6, 0);
    pen.lineTo(width + height, 0);
    for (let degrees = step; degrees < field; degrees += step) {
      const [at, half] = [focal * Math.tan(degrees * Math.PI / 180), degrees % (5 * step) ? 3 : 7];
      pen.moveTo(at, -half);
      pen.lineTo(at, half);
    }
  }
  // A dark edge makes the lines stand out against the sunlit station.
  const caption = [`${step}° a tick`, 8 - width / 2, height / 2 - 8];
  Object.assign(pen, { strokeStyle: "#001a08", lineWidth: 4, lineJoin: "round" });
  pen.stroke();
  pen.strokeText(...caption);
  Object.assign(pen, { strokeStyle: GREEN, fillStyle: GREEN, lineWidth: 1.6 });
  pen.stroke();
  pen.fillText(...caption);
}
