// A pinhole that looks out of the bay, along body −Z. The nose is up, so body +Y is to the left.

import { add, scale, subtract } from "./vectors.js";

const NEAREST = 0.3;

export class Lens {
  /** `field` is the angle in degrees across the shorter side. */
  constructor(width, height, field) {
    Object.assign(this, { width, height });
    this.focal = Math.min(width, height) / 2 / Math.tan(field * Math.PI / 360);
  }

  /** Where a point in front of the lens falls. */
  project([x, y, z]) {
    return [this.width / 2 + this.focal * y / z, this.height / 2 + this.focal * x / z];
  }

  /** The direction that falls on a pixel. */
  ray(column, row) {
    return [this.height / 2 - row, this.width / 2 - column, -this.focal];
  }

  /** The pixels of a polygon's corners, less any part that is behind the lens. */
  outline(corners) {
    const kept = [];
    corners.forEach((corner, n) => {
      const last = corners.at(n - 1);
      const [from, to] = [-last[2] - NEAREST, -corner[2] - NEAREST];
      if (from * to < 0) kept.push(add(last, scale(from / (from - to), subtract(corner, last))));
      if (to >= 0) kept.push(corner);
    });
    return kept.map((point) => this.project(point));
  }

  /** Whether any of an outline may be in the picture. */
  sees(points) {
    const spans = (axis, size) =>
      points.some((point) => point[axis] > 0) && points.some((point) => point[axis] < size);
    return spans(0, this.width) && spans(1, this.height);
  }
}
