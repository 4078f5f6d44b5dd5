// Surface meshes for boundary elements.

/** Quadratic lines along curves that follow each other. Each is [name, cells, point at a share of its way]. */
export function curveMesh(curves) {
  const nodes = [curves[0][2](0)];
  const cells = [];
  const sets = {};
  for (const [name, count, at] of curves) {
    sets[name] = { cells: Array.from({ length: count }, (_, k) => cells.length + k) };
    for (let k = 0; k < count; k++) {
      cells.push([nodes.length - 1, nodes.length + 1, nodes.length]);
      nodes.push(at((k + 0.5) / count), at((k + 1) / count));
    }
  }
  return { nodes, cells: [{ type: "line3", nodes: cells }], sets };
}

export const ellipse =
  (a, b, centre = [0, 0]) =>
  (s) => [centre[0] + a * Math.cos((s * Math.PI) / 2), centre[1] + b * Math.sin((s * Math.PI) / 2)];

/** A quarter of a rectangle, with cells that shrink towards its rounded corner. */
export function roundedBar({ halfWidth, halfHeight, rounding }) {
  const x = halfWidth - rounding;
  const y = halfHeight - rounding;
  const graded = (s) => 0.2 * s + 0.8 * s * s;
  return curveMesh([
    ["side", 8, (s) => [halfWidth, y * (1 - graded(1 - s))]],
    ["rounding", 6, ellipse(rounding, rounding, [x, y])],
    ["end", 20, (s) => [x * (1 - graded(s)), halfHeight]],
  ]);
}

/** An eighth of the unit sphere in count^2 quadratic triangles, of which neighbours face opposite ways. */
export function octantMesh(count) {
  const n = 2 * count;
  const nodes = Array.from({ length: (n + 1) ** 2 }, (_, k) => {
    const i = k % (n + 1);
    const j = Math.floor(k / (n + 1));
    const x = [i, j, n - i - j].map((index) => Math.sin((index * Math.PI) / (2 * n)));
    return x.map((coordinate) => coordinate / Math.hypot(...x));
  });
  const cells = [];
  const add = (a, b, c) => cells.push([a, b, c, (a + b) / 2, (b + c) / 2, (c + a) / 2]);
  for (let j = 0; j < n; j += 2) {
    for (let i = 0; i + j < n; i += 2) {
      const k = j * (n + 1) + i;
      const up = 2 * (n + 1);
      add(k, k + 2, k + up);
      if (i + j + 2 < n) add(k + 2, k + up, k + up + 2);
    }
  }
  return { nodes, cells: [{ type: "triangle6", nodes: cells }] };
}
