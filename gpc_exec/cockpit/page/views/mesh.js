// Turn a vehicle's boxes and drums into flat faces.
//
// Faces are painted from the furthest to the nearest, which goes wrong for long ones. So they are
// cut into panels.

import { add, scale, unit } from "./vectors.js";

const PANEL_FEET = 13;
const DRUM_SIDES = 16;
const meshes = new WeakMap();

/** Each face has its `part`, `corners`, `centre` and outward `normal`. */
export function facesOf(parts) {
  const facesOfPart = (part) => {
    const faces = [...(part.axis === null ? boxFaces(part) : drumFaces(part))];
    return faces.map(([corners, normal]) => {
      return { part, corners, normal, centre: scale(1 / corners.length, corners.reduce(add)) };
    });
  };
  return parts.flatMap((part) => {
    if (!meshes.has(part)) meshes.set(part, facesOfPart(part));
    return meshes.get(part);
  });
}

const spansFrom = ({ x, y, z }, axis) => [0, 1, 2].map((n) => [x, y, z][(axis + n) % 3]);
/** A vector from its component along an axis, and along each of the next two. */
const vector = (axis, ...values) => [0, 1, 2].map((n) => values[(n + 3 - axis) % 3]);

function panels([low, high]) {
  const count = Math.max(Math.round((high - low) / PANEL_FEET), 1);
  const at = (n) => low + (high - low) * n / count;
  return Array.from({ length: count }, (_, n) => [at(n), at(n + 1)]);
}

function* boxFaces(part) {
  for (const axis of [0, 1, 2]) {
    const [ends, across, up] = spansFrom(part, axis);
    for (const [a0, a1] of panels(across)) {
      for (const [b0, b1] of panels(up)) {
        for (const side of [0, 1]) {
          const square = [[a0, b0], [a1, b0], [a1, b1], [a0, b1]];
          const corners = square.map(([a, b]) => vector(axis, ends[side], a, b));
          yield [corners, vector(axis, 2 * side - 1, 0, 0)];
        }
      }
    }
  }
}

function* drumFaces(part) {
  const { axis, ends } = part;
  const [[low, high], ...sides] = spansFrom(part, axis);
  const angles = Array.from({ length: DRUM_SIDES }, (_, n) => 2 * Math.PI * n / DRUM_SIDES);
  const rim = (along) => {
    const share = ends[0] + (ends[1] - ends[0]) * (along - low) / (high - low);
    const across = ([from, to], reach) => (from + to) / 2 + share * reach * (to - from) / 2;
    return angles.map((angle) =>
      vector(axis, along, across(sides[0], Math.cos(angle)), across(sides[1], Math.sin(angle)))
    );
  };
  yield [rim(low), vector(axis, -1, 0, 0)];
  yield [rim(high), vector(axis, 1, 0, 0)];
  const slope = (ends[0] - ends[1]) * (sides[0][1] - sides[0][0]) / 2 / (high - low);
  for (const [near, far] of panels([low, high]).map((span) => span.map(rim))) {
    for (const [n, angle] of angles.entries()) {
      const middle = angle - Math.PI / DRUM_SIDES;
      const normal = unit(vector(axis, slope, Math.cos(middle), Math.sin(middle)));
      yield [[near.at(n - 1), near[n], far[n], far.at(n - 1)], normal];
    }
  }
}
