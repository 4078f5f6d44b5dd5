// Error against time for boundary and finite elements, on a spherical cavity under remote tension.
import { solve } from "../dist/index.js";
import { requireAgreement } from "./measure.js";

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

const materials = [
  { theory: "strain-gradient", E: 1, nu: 0.3, gradient: { form: "II", constants: [0.02, 0.26, 0.03, 0.03, -0.02] } },
];
const probes = { opening: { probe: "u.x", at: [1, 0, 0] }, concentration: { probe: "stress.xx", at: [0, 1, 0] } };

export async function boundaryElements() {
  for (const [method, problem] of Object.entries(METHODS)) {
    for (const around of SIZES) {
      const { outputs, stats } = await solve(
        { geometry: "3d", materials, outputs: probes, ...problem(around) },
        { threads: 1 },
      );
      const errors = Object.entries(EXACT).map(
        ([name, exact]) => `${name} ${(100 * Math.abs(outputs[name] / exact - 1)).toPrecision(2)} %`,
      );
      const effort = `${stats.unknowns} unknowns, ${stats.seconds.total.toPrecision(3)} s`;
      console.log(`${method}, ${around} cells around: ${effort}; errors: ${errors.join(", ")}`);
      if (around === SIZES.at(-1)) requireAgreement(method, outputs.concentration, EXACT.concentration, 0.01);
    }
  }
}
