// Surface meshes for boundary elements.

/** Quadratic lines along curves that follow each other. Each is [name, cells, point at a share of its way]. */
export function curveMesh(curves) {
  const [nodes, cells, sets] = [[curves[0][2](0)], [], {}];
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
  const [x, y] = [halfWidth - rounding, halfHeight - rounding];
  const graded = (s) => 0.2 * s + 0.8 * s * s;
  return curveMesh([
    ["side", 8, (s) => [halfWidth, y * (1 - graded(1 - s))]],
    ["rounding", 6, ellipse(rounding, rounding, [x, y])],
    ["end", 20, (s) => [x * (1 - graded(s)), halfHeight]],
  ]);
}
