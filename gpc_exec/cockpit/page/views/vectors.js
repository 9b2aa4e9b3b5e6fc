// Vectors are arrays of three. Axes are three rows, each one of those axes.

export const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (k, a) => [k * a[0], k * a[1], k * a[2]];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a) => Math.sqrt(dot(a, a));
export const unit = (a) => scale(1 / length(a), a);
export const into = (axes, a) => [dot(axes[0], a), dot(axes[1], a), dot(axes[2], a)];
export const outOf = ([x, y, z], [a, b, c]) => [
  a * x[0] + b * y[0] + c * z[0],
  a * x[1] + b * y[1] + c * z[1],
  a * x[2] + b * y[2] + c * z[2],
];
export const clamp = (value, low = 0, high = 1) => Math.min(Math.max(value, low), high);

/** A function that gives numbers from 0 to 1, the same ones on every load. */
export function seeded(seed) {
  return () => (seed = seed * 16807 % 2147483647) / 2147483647;
}
