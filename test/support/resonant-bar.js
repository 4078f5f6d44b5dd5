// The locally resonant bar of van Nuland, Silva, Sridhar, Geers and Kouznetsova (2019), resolved and at two scales.

/** `count` cells of epoxy, rubber, lead, rubber and epoxy in series, with a bar of epoxy beside the inner three. */
export function resonantMesh({ cell_length, rubber_thickness, core_length }, divisions, count = 1) {
  const outer = (cell_length - core_length) / 2 - rubber_thickness;
  const marks = [
    outer,
    outer + rubber_thickness,
    cell_length - outer - rubber_thickness,
    cell_length - outer,
    cell_length,
  ];
  const spans = [
    ["epoxy", 0, 1],
    ["rubber", 1, 2],
    ["lead", 2, 3],
    ["rubber", 3, 4],
    ["epoxy", 1, 4],
    ["epoxy", 4, 5],
  ];
  const nodes = [0];
  const lines = [];
  const sets = { epoxy: { cells: [] }, rubber: { cells: [] }, lead: { cells: [] } };
  let end = 0;
  for (let cell = 0; cell < count; cell++) {
    const cellNodes = [end, ...marks.map((x) => nodes.push(cell * cell_length + x) - 1)];
    for (const [name, i, j] of spans) {
      const from = cellNodes[i];
      const to = cellNodes[j];
      const length = nodes[to] - nodes[from];
      const parts = divisions(name, nodes[to] - nodes[from]);
      const between = Array.from(
        { length: parts - 1 },
        (_, k) => nodes.push(nodes[from] + (length * (k + 1)) / parts) - 1,
      );
      [from, ...between].forEach((node, k) => sets[name].cells.push(lines.push([node, between[k] ?? to]) - 1));
    }
    end = cellNodes[5];
  }
  Object.assign(sets, { xmin: { faces: [[0]] }, xmax: { faces: [[end]] } });
  return { nodes: nodes.map((x) => [x]), cells: [{ type: "line", nodes: lines }], sets, branched: true };
}

export function resonantMaterials(given, { order = 2, isLinear = false } = {}) {
  return ["epoxy", "rubber", "lead"].map((name) => ({
    where: name,
    ...(name === "rubber" && !isLinear ? { theory: "neo-hookean-bar" } : { theory: "elasticity", nu: 0 }),
    E: given[`E_${name}`],
    density: given[`rho_${name}`],
    orders: { u: order },
    ...(given.b && { damping: { stiffness: given.b } }),
  }));
}

/** Elements that each hold a tenth of a wave of this frequency at most. */
export const divisionsUpTo = (given, frequency) => (name, length) =>
  Math.ceil(10 * frequency * length * Math.sqrt(given[`rho_${name}`] / given[`E_${name}`]) + 1e-9);

export const burst = ({ A, f, n_cycles }) =>
  `if(t < ${n_cycles / f}, ${A} * sin(2 * pi * ${f} * t) * sin(pi * ${f} * t / ${n_cycles})^2, 0)`;

/** The bar is driven on the left and fixed on the right. Without `elements`, every cell is meshed. */
export function pulseProblem(given, { divisions, order, elements, steps }) {
  const materials = resonantMaterials(given, { order });
  const body = elements
    ? {
        mesh: { generator: "box", size: [given.n_cells * given.cell_length], cells: [elements] },
        materials: [{ theory: "two-scale", unitCell: { mesh: resonantMesh(given, divisions), materials } }],
      }
    : { mesh: resonantMesh(given, divisions, given.n_cells), materials };
  return {
    geometry: "1d",
    ...body,
    conditions: [
      { type: "fix", where: "xmin", values: { "u.x": burst(given) } },
      { type: "fix", where: "xmax", values: { "u.x": 0 } },
    ],
    analysis: { type: "transient", duration: given.t_end, steps },
    outputs: { u: { probe: "u.x", at: [given.probe_cell * given.cell_length] } },
  };
}
