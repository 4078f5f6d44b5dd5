// Majorana and Tracinà, arXiv:1901.02813 (2019).
import { describeMaterial, solve } from "mindlin";

const rod = ({ rho, I, gamma, A, B, C }) => ({ theory: "mindlin-rod", density: rho, inertia: I, gamma, A, B, C });

const describe = (constants) => describeMaterial(rod(constants), { geometry: "1d" });
const frontSpeeds = async (constants) => (await describe(constants)).constants.frontSpeeds;

/** The outputs of a periodic rod of unit length. */
async function periodic(material, initial, { t, x }, cells, analysis) {
  const at = x.map((position) => [position]);
  const { outputs } = await solve({
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [cells] },
    materials: [material],
    conditions: [{ type: "periodic", between: ["xmin", "xmax"] }],
    initial,
    analysis: { type: "transient", duration: t, record: [], ...analysis },
    outputs: { u: { probe: "u.x", at }, chi: { probe: "chi", at }, energy: { energy: "total" } },
  });
  return outputs;
}

/**
 * Both solvers must meet a case. Of their two values for each number, this returns the one that is further from a third
 * solution, which is far more accurate than either. `waves` is the number of the shortest waves that fit in the rod.
 */
async function worseOfBoth(material, initial, parameters, waves) {
  const { t, I, B } = parameters;
  // The angle by which the fastest of those waves turns in the run.
  const angle = t * (2 * Math.PI * waves * Math.max(...(await frontSpeeds(parameters))) + Math.sqrt(B / I));
  const cells = Math.ceil(waves * Math.max(64, 16 * Math.cbrt(angle)));
  const run = (analysis, variant = material) => periodic(variant, initial, parameters, cells, analysis);
  const weno = await run({ scheme: "weno" });
  const elements = await run({ steps: Math.ceil(40 * (angle + 1) ** 1.5) });
  const best = await run({ scheme: "runge-kutta", tolerance: 1e-9 }, { ...material, orders: { u: 3, chi: 3 } });
  const worse = (a, b, exact) =>
    Array.isArray(a)
      ? a.map((value, k) => worse(value, b[k], exact[k]))
      : Math.abs(a - exact) > Math.abs(b - exact)
        ? a
        : b;
  return Object.fromEntries(Object.keys(best).map((key) => [key, worse(weno[key], elements[key], best[key])]));
}

function sumOfModes(parameters) {
  const { modes } = parameters;
  const series = (column, wave) =>
    modes.map((row) => `(${row[column]}) * ${wave}(2 * pi * (${row[0]}) * x)`).join(" + ");
  const initial = {
    values: { u: [series(1, "sin")], chi: series(2, "cos") },
    rates: { u: [series(3, "sin")], chi: series(4, "cos") },
  };
  return worseOfBoth(rod(parameters), initial, parameters, Math.max(1, ...modes.map(([n]) => Math.abs(n))));
}

export default {
  async dispersion({ k, ...constants }) {
    const analysis = { type: "dispersion", waveNumbers: k };
    const { angularFrequencies } = (await solve({ geometry: "1d", materials: [rod(constants)], analysis })).outputs;
    const { cutoff, longWaveSpeed } = (await describe(constants)).constants;
    return {
      omega_acoustic: angularFrequencies.map(([acoustic]) => acoustic),
      omega_optical: angularFrequencies.map(([, optical]) => optical),
      cutoff,
      long_wave_speed: longWaveSpeed,
    };
  },

  "single-mode": sumOfModes,
  "two-modes": sumOfModes,

  "graded-periodic"(parameters) {
    const graded = ["rho", "I", "gamma", "A", "B", "C"].map((name) => [
      name,
      `(${parameters[name]}) * (1 + (${parameters.amplitude[name] ?? 0}) * sin(pi * x)^2)`,
    ]);
    const initial = { values: { u: ["exp(8 * (cos(2 * pi * (x - 1 / 4)) - 1))"] } };
    // Most of the hump lies in its first four harmonics.
    return worseOfBoth(rod(Object.fromEntries(graded)), initial, parameters, 4);
  },

  async "two-materials-pulse"({ layers, pulse, t, x }) {
    const ends = layers.map((_, k) => layers.slice(0, k + 1).reduce((sum, { length }) => sum + length, 0));
    // Cells resolve the slower front of the pulse, and the boundary layers.
    const cellSize = async (layer) =>
      Math.min((pulse * Math.min(...(await frontSpeeds(layer)))) / 40, (await describe(layer)).layerWidths[0] / 4);
    const period = Math.min(pulse, ...layers.map(({ I, B }) => 2 * Math.PI * Math.sqrt(I / B)));
    const at = x.map((position) => [position]);
    const { outputs } = await solve({
      geometry: "1d",
      mesh: {
        generator: "box",
        size: [layers.map(({ length }) => length)],
        cells: [
          await Promise.all(
            layers.map(async (layer) => Math.max(4, Math.ceil(layer.length / (await cellSize(layer))))),
          ),
        ],
      },
      materials: layers.map((layer, k) => ({
        ...rod(layer),
        where: { formula: `x > ${ends[k - 1] ?? 0} and x < ${ends[k]}` },
      })),
      conditions: [
        { type: "traction", where: "xmin", value: [`if(t < ${pulse}, -sin(pi * t / ${pulse})^4, 0)`] },
        { type: "clamp", where: "xmax" },
      ],
      analysis: { type: "transient", duration: t, steps: Math.ceil(600 * Math.max(1, t / period) ** 1.5), record: [] },
      outputs: { u: { probe: "u.x", at }, chi: { probe: "chi", at }, sigma: { probe: "stress.xx", at } },
    });
    return outputs;
  },
};
