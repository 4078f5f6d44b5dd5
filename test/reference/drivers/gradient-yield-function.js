// Ramaswamy and Aravas, Comput. Methods Appl. Mech. Engrg. 163 (1998) 11-32.
import { solve } from "mindlin";
import { tensionSpecimen, peakedCurve } from "../../support/specimens.js";

const metal = ({ sigma0, E, nu }, more) => ({ theory: "ramaswamy-aravas", E, nu, yieldStress: sigma0, ...more });

/** The entries of some curves at some of their times. */
const pick = ({ times }, at, curve) => at.map((t) => curve[times.findIndex((time) => Math.abs(time - t) <= 1e-9 * t)]);

/** Half of the layer |y| <= 1 at small strain, in which t is the mean shear. `layers` are [thickness, cells]. */
function shearedLayer(material, layers, conditions, analysis, outputs) {
  const width = Math.min(...layers.map(([size, cells]) => size / cells));
  return solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [width, layers.map(([size]) => size)], cells: [1, layers.map(([, n]) => n)] },
    materials: [{ ...material, kinematics: "small" }],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: ["t * y", 0] } },
      ...conditions,
    ],
    analysis,
    outputs: { tau: { reaction: `u.x / ${width}`, where: "ymax" }, centre: { probe: "p", at: [0, 0] }, ...outputs },
  });
}

/** One cell of the paper's element. */
const oneCell = (material, conditions, record, steps, outputs) =>
  solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
    materials: [{ ...material, length2: 0, orders: { u: 1, pressure: 0 } }],
    conditions: [...conditions, { type: "tie", where: "all", components: ["p"] }],
    analysis: { duration: Math.max(...record), steps, record },
    outputs: { p: { mean: "p" }, ...outputs },
  });

export default {
  async "softening-band"(constants) {
    const { sigma0, E, nu, Hs, l, a, drop, gamma } = constants;
    const size = Math.min(l / Math.sqrt(Hs), 1) / 75;
    const layers = [a, 1 - a].map((thickness) => [thickness, Math.ceil(thickness / size)]);
    const material = metal(constants, { g: `1 - ${Hs} * p - if(y < ${a}, ${drop}, 0)`, length2: l });
    // Steps are short until well past the first yield of the sound material, so that they find the peak.
    const duration = Math.max(...gamma);
    const yielding = (2 * (1 + nu) * sigma0) / (Math.sqrt(3) * E);
    const early = Array.from({ length: 60 }, (_, k) => yielding * (1 - drop + ((drop + 0.25) * k) / 59));
    const record = [...gamma, ...early.filter((t) => t < duration)];
    const outputs = { width: { integral: `(1 - pActive) / ${Math.min(...layers.map(([s, n]) => s / n))}` } };
    const result = await shearedLayer(material, layers, [], { duration, steps: 40, record }, outputs);
    const { tau, centre, width } = result.curves;
    const [shear, p_centre, half_width] = [tau, centre, width].map((curve) => pick(result, gamma, curve));
    return { tau: shear, p_centre, half_width, tau_peak: Math.max(...tau) };
  },

  async "full-yield-function"(constants) {
    const { H, l1, l2, beta, gamma } = constants;
    const material = metal(constants, { g: `1 + ${H} * p`, length1: l1, g1: 1, length2: l2, g2: `-(1 + ${beta} * p)` });
    const cells = 2 * Math.ceil(Math.max(50, (5 * l1) / l2 ** 2, (5 * Math.sqrt(Math.abs(H))) / l2));
    const analysis = { duration: Math.max(...gamma), steps: 20, record: gamma };
    const outputs = { half: { probe: "p", at: [0, 0.5] } };
    const result = await shearedLayer(
      material,
      [[1, cells]],
      [{ type: "microhard", where: "ymax" }],
      analysis,
      outputs,
    );
    const [tau, p_centre, p_half] = ["tau", "centre", "half"].map((name) => pick(result, gamma, result.curves[name]));
    return { tau, p_centre, p_half };
  },

  async "homogeneous-finite-tension"(constants) {
    const { gm, eps_m, g_inf, eps_ln } = constants;
    const result = await oneCell(
      metal(constants, { g: peakedCurve(gm, eps_m, g_inf) }),
      [
        { type: "symmetry", where: ["xmin", "ymin"] },
        { type: "fix", where: "ymax", values: { "u.y": "exp(t) - 1" } },
        { type: "tie", where: "xmax", components: ["u.x"] },
      ],
      eps_ln,
      Math.ceil(Math.max(...eps_ln) / 5e-4),
      { load: { reaction: "u.y", where: "ymax" }, sigma22: { mean: "cauchyStress.yy" } },
    );
    return Object.fromEntries(
      ["load", "sigma22", "p"].map((name) => [name, pick(result, eps_ln, result.curves[name])]),
    );
  },

  async "large-simple-shear"(constants) {
    const { H, gamma } = constants;
    const result = await oneCell(
      metal(constants, { g: `1 + ${H} * p` }),
      [{ type: "fix", where: "all", values: { u: ["t * y", 0] } }],
      gamma,
      Math.ceil(Math.max(...gamma) / 1e-4),
      { sigma12: { mean: "cauchyStress.xy" }, sigma11: { mean: "cauchyStress.xx" } },
    );
    return Object.fromEntries(
      ["sigma12", "sigma11", "p"].map((name) => [name, pick(result, gamma, result.curves[name])]),
    );
  },

  async "plane-strain-localization"(constants) {
    const result = await solve(tensionSpecimen(constants, 20));
    const names = ["load", "p_centre", "p_corner", "neck"];
    return Object.fromEntries(names.map((name) => [name, pick(result, constants.eps_ln, result.curves[name])]));
  },
};
