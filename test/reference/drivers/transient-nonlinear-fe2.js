// Van Nuland, Silva, Sridhar, Geers and Kouznetsova, Math. Mech. Solids 24, 3136 (2019).
import { solve } from "mindlin";
import { concentricBands } from "../support.js";

/** Epoxy, rubber, lead, rubber and epoxy in series, and a bar of epoxy beside the inner three. */
function resonantCell(given, highest) {
  const { cell_length, rubber_thickness, core_length } = given;
  const inner = core_length + 2 * rubber_thickness;
  const outer = (cell_length - inner) / 2;
  const nodes = [0, outer, outer + rubber_thickness, outer + inner - rubber_thickness, outer + inner, cell_length];
  const bars = {
    epoxy: [
      [0, 1],
      [1, 4],
      [4, 5],
    ],
    rubber: [
      [1, 2],
      [3, 4],
    ],
    lead: [[2, 3]],
  };
  const [lines, sets] = [[], { xmin: { faces: [[0]] }, xmax: { faces: [[5]] } }];
  const materials = Object.entries(bars).map(([name, spans]) => {
    const [E, density, first] = [given[`E_${name}`], given[`rho_${name}`], lines.length];
    for (const [from, to] of spans) {
      const length = nodes[to] - nodes[from];
      const count = Math.ceil(1 + 10 * highest * length * Math.sqrt(density / E));
      const between = Array.from(
        { length: count - 1 },
        (_, k) => nodes.push(nodes[from] + (length * (k + 1)) / count) - 1,
      );
      [from, ...between].forEach((node, k) => lines.push([node, between[k] ?? to]));
    }
    sets[name] = { cells: [...lines.keys()].slice(first) };
    return { where: name, theory: "elasticity", nu: 0, E, density, orders: { u: 3 } };
  });
  return {
    geometry: "1d",
    mesh: { nodes: nodes.map((x) => [x]), cells: [{ type: "line", nodes: lines }], sets, branched: true },
    materials,
    conditions: [{ type: "periodic", between: ["xmin", "xmax"] }],
  };
}

export default {
  async "cell-bloch-and-dynamic-density"(given) {
    const frequencies = given.frequency_Hz;
    const run = async (analysis, highest) => (await solve({ ...resonantCell(given, highest), analysis })).outputs;
    const bands = { type: "bands", bands: 2, points: 2 };
    const { gaps } = await run(bands, (await run(bands, 0)).gaps[0][1]);
    const waves = await run({ type: "wave-numbers", frequencies }, Math.max(...frequencies));
    const { density, modulus } = await run({ type: "effective", frequencies }, Math.max(...frequencies));
    return {
      gap_Hz: gaps[0],
      re_k: waves.waveNumbers.flat().map(Math.abs),
      im_k: waves.attenuations.flat(),
      rho_eff: density.flat(2),
      E_eff: modulus.flat(2),
    };
  },

  "coated-cylinder-2d-bands": ({ a, core_radius, coating_radius, lead, rubber, epoxy, ka_over_pi }) =>
    concentricBands(
      a,
      [
        [coating_radius, rubber],
        [core_radius, lead],
      ],
      epoxy,
      ka_over_pi,
    ),
};
