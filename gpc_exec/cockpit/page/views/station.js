// The station, lit by the Sun, the Earth and the Orbiter's floodlights.

import { trace } from "../dom.js";
import { facesOf } from "./mesh.js";
import { drawPort } from "./port.js";
import { add, clamp, dot, into, length, outOf, scale, subtract, unit } from "./vectors.js";

const FLOODLIGHT_REACH = 260;
/** Pixels to a foot, below which the station is a point of light. */
const TOO_SMALL = 0.012;

/** `eye` is where the lens is, in the Orbiter's axes. */
export function drawStation(pen, lens, view, scenery, eye) {
  const origin = subtract(view.port, eye);
  const detail = lens.focal / length(origin);
  if (detail < TOO_SMALL || !scenery.station.length) return drawSpark(pen, lens, origin, view);

  const axes = view.station_axes;
  const place = (point) => add(origin, outOf(axes, point));
  const arrays = facingTheSun(axes, view.sun);
  const pivot = scenery.array_pivot;
  const placeArray = (point) => add(place(pivot), outOf(arrays, subtract(point, pivot)));
  const shade = lighting(view);

  const seen = [];
  for (const { part, corners, centre, normal } of facesOf(scenery.station)) {
    const [put, turn] = part.follows_sun ? [placeArray, arrays] : [place, axes];
    const [middle, outward] = [put(centre), outOf(turn, normal)];
    if (dot(middle, outward) >= 0) continue;
    const points = lens.outline(corners.map(put));
    if (!lens.sees(points)) continue;
    seen.push({ points, distance: length(middle), colour: shade(part.colour, outward, middle) });
  }
  pen.lineJoin = "round";
  for (const { points, distance, colour } of seen.sort((a, b) => b.distance - a.distance)) {
    const seam = lens.focal / distance > 0.7 ? 0.8 : 1;
    trace(pen, points);
    pen.closePath();
    Object.assign(pen, { fillStyle: css(colour), strokeStyle: css(scale(seam, colour)) });
    pen.lineWidth = 0.7;
    pen.fill();
    pen.stroke();
  }
  if (dot(origin, axes[0]) < 0) drawPort(pen, lens, place);
}

const css = (colour) => `rgb(${colour.map(Math.round)})`;

/** The station's axes, turned about the truss until the arrays' faces are towards the Sun. */
function facingTheSun(axes, sun) {
  const [ahead, , down] = into(axes, sun);
  const angle = Math.atan2(ahead, down);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [outOf(axes, [cos, 0, -sin]), axes[1], outOf(axes, [sin, 0, cos])];
}

/** Returns the colour of a face, from its paint, its normal and its place. */
function lighting({ sun, earth, is_sunlit }) {
  const down = unit(earth);
  const earthshine = clamp(0.15 - dot(down, sun));
  return (paint, normal, place) => {
    const distance = length(place);
    const facing = -dot(normal, place) / distance;
    const flood = (0.2 + 0.35 * facing) / (1 + (distance / FLOODLIGHT_REACH) ** 2);
    const direct = is_sunlit ? 0.32 + 0.55 * clamp(dot(normal, sun)) : 0.17;
    const blue = 0.18 * earthshine * (1 + dot(normal, down));
    const white = direct + flood * (is_sunlit ? 0.45 : 1);
    return paint.map((value, n) => value * Math.min(white + blue * [0.6, 0.85, 1.25][n], 1.05));
  };
}

function drawSpark(pen, lens, place, { is_sunlit }) {
  if (place[2] >= 0) return;
  const [x, y] = lens.project(place);
  const glow = pen.createRadialGradient(x, y, 1, x, y, 7);
  glow.addColorStop(0, is_sunlit ? "#fff6dc" : "#fff6dc40");
  glow.addColorStop(0.3, is_sunlit ? "#ffd98a88" : "#ffd98a10");
  glow.addColorStop(1, "#ffd98a00");
  pen.fillStyle = glow;
  pen.fillRect(x - 7, y - 7, 14, 14);
}
