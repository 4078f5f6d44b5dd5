// Multigrid and kept factors beside the direct solver, and their iterations by theory.
import assert from "node:assert";
import { solve } from "../dist/index.js";
import { bestOf, node, ours, requireAgreement } from "./measure.js";
import { phases, row, shown } from "./table.js";

/** `output` must agree. */
export function besideDirect(runs, name, file, parameters, output, aim) {
  const { chosen, direct } = bestOf(runs, {
    chosen: ours(file, 1, parameters),
    direct: ours(file, 1, parameters, { solver: "direct" }),
  });
  requireAgreement(name, chosen[output], direct[output], 1e-7);
  row(`${name} / direct solver`, chosen.seconds, direct.seconds, "s", aim && `at most ${aim}`);
  [chosen, direct].forEach(phases);
}

/** RELEASED names the folder of an earlier build. */
export function composite(runs) {
  const command = ours("../examples/composite.yaml", 1, { fine: 3 });
  if (!process.env.RELEASED)
    return besideDirect(runs, "composite", "../examples/composite.yaml", { fine: 3 }, "stress");
  const { mindlin, released } = bestOf(runs, { mindlin: command, released: [...command, process.env.RELEASED] });
  requireAgreement("composite", mindlin.stress, released.stress, 1e-7);
  row("composite / the released build", mindlin.seconds, released.seconds, "s", "at most 0.5");
  phases(mindlin);
}

export function gyroid() {
  const { mindlin } = bestOf(1, { mindlin: node("gyroid.js", 64) });
  const { C } = mindlin;
  requireAgreement("the gyroid's cubic symmetry", C[0][0], C[2][2], 1e-7);
  row("gyroid of 64^3 voxels, memory / 1.5 GB", mindlin.bytes / 1e9, 1.5, "GB", "at most 1");
  phases(mindlin);
}

const elastic = { E: 400, nu: 0.3 };
const metal = { ...elastic, yieldStress: 1, hardening: 10 };
const crystal = { ...metal, slipSystems: "fcc", orientation: [20, 35, 70] };

const FAMILIES = {
  elasticity: { theory: "elasticity", ...elastic },
  "the same, nu = 0.499": { theory: "elasticity", ...elastic, nu: 0.499 },
  cosserat: { theory: "cosserat", ...elastic, coupling: 100, length: 0.1 },
  micromorphic: { theory: "micromorphic", ...elastic, coupling: 15_000, length: 0.1 },
  "strain-gradient": { theory: "strain-gradient", ...elastic, gradient: { model: "aifantis", length: 0.1 } },
  "stress-gradient": { theory: "stress-gradient", ...elastic, length: 0.1 },
  "neo-hookean": { theory: "neo-hookean", ...elastic },
  j2: { theory: "j2", ...metal },
  gudmundson: { theory: "gudmundson", ...metal, length: 0.1 },
  "aifantis-plasticity": { theory: "aifantis-plasticity", ...metal, length: 0.1 },
  "equivalent-strain-crystal": { theory: "equivalent-strain-crystal", ...crystal, gradientModulus: 1 },
};

/** A cube that is clamped on one face, and sheared past its first yield by a traction on the opposite one. */
export async function iterations() {
  for (const [name, material] of Object.entries(FAMILIES)) {
    const counts = [];
    for (const cells of [3, 6]) {
      const { stats } = await solve({
        geometry: "3d",
        mesh: { generator: "box", size: [1, 1, 1], cells: [cells, cells, cells] },
        materials: [material],
        conditions: [
          { type: "clamp", where: "xmin" },
          { type: "traction", where: "xmax", value: [0, material.yieldStress ? "0.5 * t" : 0.5, 0] },
        ],
        analysis: { steps: material.yieldStress ? 2 : undefined },
        solver: "iterative",
      });
      assert(stats.linearIterations > 0, `${name} has not been iterated`);
      const stalls = stats.fallbacks > 0 ? `, ${stats.fallbacks} stalls` : "";
      counts.push(`${shown(stats.linearIterations / stats.iterations)} in each of ${stats.iterations}${stalls}`);
    }
    console.log(name.padEnd(30) + counts.map((count) => count.padEnd(32)).join(""));
  }
}
