// Error against time for boundary and finite elements, on a spherical cavity under remote tension.
// `node bench/boundary-elements.js [SIZES]` runs the first few sizes, or all, and prints a line of JSON for each run.
import { solve } from "../dist/index.js";

/** From the closed form. */
const EXACT = { opening: 1.617017, concentration: 1.461499 };
const SIZES = [4, 6, 8, 10];

const cavity = (size, radial, around, grading) => ({
  generator: "cube-with-cavity",
  radius: 1,
  size,
  cells: { radial, around },
  grading,
});
const mirrors = { type: "symmetry", where: ["xmin", "ymin", "zmin"] };

const METHODS = {
  "boundary-elements": (around) => ({
    method: { type: "boundary-elements", exterior: { stress: { xx: 1 }, without: "outer" } },
    mesh: cavity(2, 1, around, 1),
    conditions: [mirrors],
  }),
  // The outer faces are 30 radii away, which changes the outputs by about 1e-4.
  "finite-elements": (around) => ({
    mesh: cavity(30, 3 * around, around, 100),
    conditions: [mirrors, { type: "stress", where: "outer", value: { xx: 1 } }],
  }),
};

for (const around of SIZES.slice(0, Number(process.argv[2] ?? SIZES.length))) {
  for (const [method, problem] of Object.entries(METHODS)) {
    const { outputs, stats } = await solve({
      geometry: "3d",
      materials: [
        {
          theory: "strain-gradient",
          E: 1,
          nu: 0.3,
          gradient: { form: "II", constants: [0.02, 0.26, 0.03, 0.03, -0.02] },
        },
      ],
      outputs: { opening: { probe: "u.x", at: [1, 0, 0] }, concentration: { probe: "stress.xx", at: [0, 1, 0] } },
      ...problem(around),
    });
    const errors = Object.fromEntries(
      Object.entries(EXACT).map(([name, own]) => [name, Math.abs(outputs[name] / own - 1)]),
    );
    console.log(JSON.stringify({ method, around, unknowns: stats.unknowns, seconds: stats.seconds.total, errors }));
  }
}
