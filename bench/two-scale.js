// The pulse in the bar of 1120 resonant cells (van Nuland and others, 2019), on some elements or with 0 resolved.
// Usage: node two-scale.js ELEMENTS THREADS [DURATION]. Prints one line of JSON.
import { solve } from "../dist/index.js";
import { divisionsUpTo, pulseProblem } from "../test/support/resonant-bar.js";

const [elements, threads, duration = 0.5] = process.argv.slice(2).map(Number);
const given = {
  ...{ cell_length: 0.0252, rubber_thickness: 0.0025, core_length: 0.01, b: 2.242e-6 },
  ...{ E_epoxy: 4.35e9, rho_epoxy: 1180, E_rubber: 118e3, rho_rubber: 1300, E_lead: 40.8e9, rho_lead: 11600 },
  ...{ n_cells: 1120, probe_cell: 280, A: 1e-3, f: 100, n_cycles: 6, t_end: duration },
};
const steps = Math.round(200 * given.f * duration);
const problem = pulseProblem(given, { divisions: divisionsUpTo(given, 8 * given.f), elements, steps });
problem.analysis.record = steps / 10;
problem.outputs.along = { probe: "u.x", at: Array.from({ length: 139 }, (_, k) => [8 * (k + 1) * given.cell_length]) };
const { curves, outputs, stats } = await solve(problem, { threads });
console.log(JSON.stringify({ seconds: stats.seconds.total, stats, inTime: curves.u, inSpace: outputs.along }));
