// The stars, the Sun and the Earth. The limb and the terminator are where they should be; the
// stars and the clouds are made up.

import { make } from "../dom.js";
import { clamp, dot, into, length, outOf, scale, seeded, unit } from "./vectors.js";

/** The Earth is worked out for at most this many points, and stretched to fit. */
const SAMPLES = 30000;
/** The thickness of the glowing air, in Earth radii. */
const AIR = 0.011;
const LATTICE = 32;

const random = seeded(1981);
const STARS = Array.from({ length: 1500 }, () => {
  const [z, turn] = [2 * random() - 1, 2 * Math.PI * random()];
  const across = Math.sqrt(1 - z * z);
  return { towards: [across * Math.cos(turn), across * Math.sin(turn), z], size: random() ** 4 };
});
const NOISE = Float32Array.from({ length: LATTICE ** 3 }, random);
const scratch = make("canvas");

export function drawSky(pen, lens, view) {
  pen.fillStyle = "#020306";
  pen.fillRect(0, 0, lens.width, lens.height);
  for (const { towards, size } of STARS) {
    const direction = outOf(view.star_axes, towards);
    if (direction[2] > -0.3) continue;
    const [x, y] = lens.project(direction);
    pen.fillStyle = `rgb(220 230 255 / ${(0.3 + 0.7 * size) * (view.is_sunlit ? 0.45 : 1)})`;
    pen.fillRect(x, y, 1 + size, 1 + size);
  }
  if (view.sun[2] < -0.3 && view.is_sunlit) drawSun(pen, lens, view.sun);
  drawEarth(pen, lens, view);
}

function drawSun(pen, lens, sun) {
  const [x, y] = lens.project(sun);
  const glare = pen.createRadialGradient(x, y, 0, x, y, lens.focal * 0.3);
  [[0.04, "#fff"], [0.09, "#fff3d6aa"], [0.35, "#ffdda022"], [1, "#ffdda000"]]
    .forEach((stop) => glare.addColorStop(...stop));
  pen.fillStyle = glare;
  pen.fillRect(0, 0, lens.width, lens.height);
}

function drawEarth(pen, lens, { earth, sun, star_axes }) {
  const cornerRay = lens.ray(0, 0);
  const widest = Math.acos(lens.focal / length(cornerRay)) +
    Math.asin(clamp((1 + 4 * AIR) / length(earth)));
  if (Math.acos(-earth[2] / length(earth)) > widest) return;

  const step = Math.max(Math.sqrt(lens.width * lens.height / SAMPLES), 1);
  const [columns, rows] = [Math.ceil(lens.width / step), Math.ceil(lens.height / step)];
  const image = new ImageData(columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const ray = unit(lens.ray((column + 0.5) * step, (row + 0.5) * step));
      const colour = colourAlong(ray, earth, sun, star_axes);
      if (colour) image.data.set(colour, 4 * (row * columns + column));
    }
  }
  Object.assign(scratch, { width: columns, height: rows }).getContext("2d").putImageData(
    image,
    0,
    0,
  );
  pen.drawImage(scratch, 0, 0, columns * step, rows * step);
}

/** Red, green, blue and opacity; or nothing, if the ray misses the air. Lengths are Earth radii. */
function colourAlong(ray, earth, sun, starAxes) {
  const along = dot(ray, earth);
  const nearest = Math.sqrt(Math.max(dot(earth, earth) - along * along, 0));
  if (along < 0 || nearest > 1 + 4 * AIR) return;
  const depth = Math.sqrt(Math.max(1 - nearest * nearest, 0));
  const reach = along - depth;
  const up = [reach * ray[0] - earth[0], reach * ray[1] - earth[1], reach * ray[2] - earth[2]];
  const sunHeight = dot(up, sun);
  const day = clamp(0.25 + 3 * sunHeight);
  const dusk = Math.exp(-(((sunHeight + 0.06) / 0.11) ** 2));
  const air = [16 + 130 * day + 170 * dusk, 34 + 160 * day + 60 * dusk, 52 + 203 * day];
  if (nearest >= 1) {
    const thin = Math.exp((1 - nearest) / AIR * 1.6);
    return [
      air[0] * thin,
      air[1] * (0.55 + 0.45 * thin),
      air[2] + 90 * dusk * (1 - thin),
      255 * thin,
    ];
  }
  const cloud = clamp(4 * (clouds(into(starAxes, up)) - 0.5));
  const haze = (1 - depth) ** 7;
  const bright = 0.07 + 0.93 * day * (0.65 + 0.35 * clamp(2 * sunHeight));
  const ground = [22 + 220 * cloud, 74 + 170 * cloud, 146 + 102 * cloud];
  return [...ground.map((value, n) => value * bright * (1 - haze) + air[n] * haze), 255];
}

function clouds(point) {
  const octave = (frequency) => noise(scale(frequency, point));
  return 0.46 * octave(13) + 0.28 * octave(37) + 0.17 * octave(101) + 0.09 * octave(263);
}

/** It runs smoothly between random values at the points of a lattice. */
function noise([x, y, z]) {
  const [i, j, k] = [Math.floor(x), Math.floor(y), Math.floor(z)];
  const u = ease(x - i), v = ease(y - j), w = ease(z - k);
  const line = (b, c) => mix(latticeValue(i, b, c), latticeValue(i + 1, b, c), u);
  return mix(mix(line(j, k), line(j + 1, k), v), mix(line(j, k + 1), line(j + 1, k + 1), v), w);
}

const ease = (t) => t * t * (3 - 2 * t);
const mix = (a, b, t) => a + (b - a) * t;
const wrap = (n) => n & (LATTICE - 1);
const latticeValue = (i, j, k) => NOISE[(wrap(i) * LATTICE + wrap(j)) * LATTICE + wrap(k)];
