// The view through the overhead window.

import { byId, painter, sayNoTruth, setText } from "../dom.js";
import { latest, watch } from "../link.js";
import { Lens } from "./lens.js";
import { drawSky } from "./sky.js";
import { drawStation } from "./station.js";

const FIELD = 70;

const repaint = painter(byId("window"), (pen, width, height) => {
  const { view, scenery } = latest;
  if (!view) return latest.flight && sayNoTruth(pen, width, height);
  const lens = new Lens(width, height, FIELD);
  drawSky(pen, lens, view);
  drawStation(pen, lens, view, scenery, scenery.eye);
});

watch(["view", "scenery"], (view) => {
  setText(byId("daylight"), !view ? "" : view.is_sunlit ? "Day" : "Night");
  repaint();
});
