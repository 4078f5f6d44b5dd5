// De Domenico and Askes, Int. J. Numer. Meth. Engng 109 (2017), doi 10.1002/nme.5278.
import { check, describeMaterial, solve } from "mindlin";

const LINEAR = { u: 1, uMacro: 1 };

const solid = ({ E, nu = 0, rho, ell, alpha, beta, gamma }, orders) => ({
  theory: "gradient-elastodynamics",
  ...{ E, nu, density: rho, length: ell, alpha, beta, gamma, orders },
});

/** A bar that is held at its far end, and struck at the near one. */
const struckBar = (constants, cells, orders, analysis) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [constants.L], cells: [cells] },
  materials: [solid(constants, orders)],
  conditions: [
    { type: "fix", where: "xmax", values: { u: 0 } },
    { type: "point-force", at: [0], value: constants.F0 ?? 1, impulse: true },
  ],
  analysis: { type: "transient", record: [], ...analysis },
});

async function profiles(problem, x) {
  const at = x.map((position) => [position]);
  const outputs = { u_m: { probe: "u.x", at }, u_M: { probe: "uMacro.x", at }, energy: { energy: "total" } };
  return (await solve({ ...problem, outputs })).outputs;
}

/** The time in which a wave that is as long as the microstructure turns by a radian. */
const microTime = ({ E, rho, ell }) => ell / Math.sqrt(E / rho);

export default {
  async dispersion({ k, h, dt, ...constants }) {
    const speeds = async (scheme) => {
      const analysis = { type: "dispersion", waveNumbers: k, discrete: { cellSize: h, step: dt, scheme } };
      return (await solve({ geometry: "1d", materials: [solid(constants, LINEAR)], analysis })).outputs;
    };
    const average = await speeds("average-acceleration");
    const linear = await speeds("linear-acceleration");
    const relative = (list) => list.map(([c]) => c / Math.sqrt(constants.E / constants.rho));
    return {
      c_continuum: relative(average.phaseVelocities),
      c_average_acceleration: relative(average.discreteVelocities),
      c_linear_acceleration: relative(linear.discreteVelocities),
      cutoff: (await describeMaterial(solid(constants))).constants.cutoff,
    };
  },

  async "critical-step"({ elements, beta_n, ...constants }) {
    const analysis = { duration: microTime(constants), steps: 1, scheme: { beta: beta_n } };
    const { criticalStep } = await check(struckBar(constants, elements, LINEAR, analysis));
    const { outputs } = await solve({
      geometry: "1d",
      mesh: { generator: "box", size: [constants.L / elements], cells: [1] },
      materials: [solid(constants, LINEAR)],
      analysis: { type: "modal", modes: 2 },
    });
    return { omega_max_element: outputs.angularFrequencies[1], dt_crit: criticalStep };
  },

  "bar-impulse-coarse"({ t, elements, dt, beta_n, x, ...constants }) {
    const analysis = { duration: t, steps: Math.round(t / dt), scheme: { beta: beta_n } };
    return profiles(struckBar(constants, elements, LINEAR, analysis), x);
  },

  async "bar-impulse-converged"({ t, x, ...constants }) {
    const cells = Math.ceil(
      (8 * constants.L) / (constants.ell * Math.min(1, Math.sqrt(constants.beta / constants.gamma) || 1)),
    );
    const { u_m, u_M } = await profiles(
      struckBar(constants, cells, undefined, { duration: t, scheme: "runge-kutta" }),
      x,
    );
    return { u_m, u_M };
  },

  async "plate-point-load"({ Lx, Ly, load_point, force, t, points, ...constants }) {
    // Cells are graded towards the load, where they are a fraction of the length.
    const layers = [Lx, Ly].map((size, i) => [load_point[i], size - load_point[i]].filter((width) => width > 0));
    const cellsIn = (size) => Math.max(4, Math.ceil((1.5 * size) / (constants.ell * Math.sqrt(constants.gamma))));
    const { outputs } = await solve({
      geometry: "plane-strain",
      mesh: {
        generator: "box",
        size: layers,
        cells: layers.map((widths) => widths.map(cellsIn)),
        grading: layers.map((widths, i) => widths.map((_, k) => (k === 0 && load_point[i] > 0 ? 1 / 4 : 4))),
      },
      materials: [solid(constants)],
      conditions: [
        { type: "symmetry", where: "boundary" },
        { type: "point-force", at: load_point, value: force },
      ],
      analysis: {
        type: "transient",
        duration: t,
        steps: Math.max(20, Math.ceil((10 * t) / microTime(constants))),
        record: [],
      },
      outputs: { uM_x: { probe: "uMacro.x", at: points }, uM_y: { probe: "uMacro.y", at: points } },
    });
    return outputs;
  },
};
