// Borg, Niordson, Fleck and Tvergaard (2006). Stresses are in units of sigma0.
import { solve } from "mindlin";
import { graded, inTurn } from "../support.js";

/** The error of backward Euler falls with the step, and is about 0.1 % with this many. */
const STEPS = 40;

const metal = ({ sigma0_over_E, nu, n, m, rate0 }, length) => ({
  theory: "borg",
  E: 1 / sigma0_over_E,
  nu,
  yieldStress: `(1 + p / ${sigma0_over_E})^(1 / ${n})`,
  referenceRate: rate0,
  rateSensitivity: m,
  dissipativeLength: length,
});

/** The outputs at some strains, which grow at a steady rate. Steps are short near yield, and grow with the strain. */
async function follow(problem, { sigma0_over_E }, strains, rate, steps = STEPS) {
  const first = Math.min(sigma0_over_E, ...strains);
  const last = Math.max(...strains);
  const spaced = Array.from({ length: steps }, (_, k) => first * ((1 + last / first) ** ((k + 1) / steps) - 1));
  const between = spaced.filter((candidate) => strains.every((strain) => Math.abs(candidate / strain - 1) > 0.02));
  const { times, curves } = await solve({
    geometry: "plane-strain",
    ...problem,
    analysis: { duration: last / rate, steps: 1, record: [...strains, ...between].map((strain) => strain / rate) },
  });
  const rows = strains.map((strain) => times.findIndex((t) => Math.abs((t * rate) / strain - 1) < 1e-8));
  return Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, rows.map((row) => curve[row])]));
}

const named = async (runs, action) =>
  Object.fromEntries(await inTurn(runs, async ([name, ...rest]) => [name, await action(...rest)]));

/** A quarter cell with straight sides: its mean true stress, and the area that the solid does not fill. */
async function stretch(given, mesh, length, conditions) {
  const { a0, b0, speed, rate0, kappa, eps1 } = given;
  const problem = {
    mesh,
    materials: [metal(given, length)],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "xmax", values: { "u.x": `${a0} * (exp(${speed * rate0} * t) - 1)` } },
      { type: "tie", where: "ymax", components: ["u.y"] },
      { type: "stress-ratio", where: "ymax", of: "xmax", value: kappa },
      ...conditions,
    ],
    outputs: {
      stress: { reaction: "u.x", where: "xmax", perArea: true },
      height: { probe: `${b0} + u.y`, at: [a0, b0] },
      solid: { integral: "1 + trace(grad(u)) + grad(u).xx * grad(u).yy - grad(u).xy * grad(u).yx" },
    },
  };
  const { stress, height, solid } = await follow(problem, given, eps1, speed * rate0);
  return {
    stress,
    gap: solid.map((area, k) => a0 * Math.exp(eps1[k]) * height[k] - area),
  };
}

function cell(given, lengthOverRadius, conditions = []) {
  const { a0, b0, R0 } = given;
  const { cells, grading } = graded(Math.max(a0, b0) - R0, R0 / 10, 1.3);
  const mesh = {
    generator: "plate-with-hole",
    radius: R0,
    size: [a0, b0],
    cells: { radial: cells, around: 10 },
    grading,
  };
  return stretch(given, mesh, lengthOverRadius * R0, conditions);
}

export default {
  "homogeneous-tension": (given) =>
    named(
      [
        ["sigma1", 1, 0],
        ["sigma1_speed10", 10, 0],
        ["sigma1_kappa05", 1, 0.5],
      ],
      async (speed, kappa) => {
        const mesh = { generator: "box", size: [1, 1], cells: [1, 1] };
        return (await stretch({ ...given, a0: 1, b0: 1, speed, kappa }, mesh, 0.5, [])).stress;
      },
    ),

  "constrained-layer": (given) =>
    named(
      given.l_over_h.map((length) => [`tau_l${length}`, length]),
      async (length) => {
        const rate = given.speed * given.rate0;
        const { cells, grading } = graded(0.5, Math.min(length || 1, 0.5) / 100, 1.4);
        const problem = {
          mesh: { generator: "box", size: [0.1, [0.5, 0.5]], cells: [1, cells], grading: [1, [grading, 1 / grading]] },
          materials: [metal(given, length)],
          conditions: [
            { type: "periodic", between: ["xmin", "xmax"] },
            { type: "fix", where: ["ymin", "ymax"], values: { u: [`${rate} * t * y`, 0] } },
            { type: "microhard", where: ["ymin", "ymax"] },
          ],
          outputs: { stress: { reaction: "u.x", where: "ymax", perArea: true } },
        };
        return (await follow(problem, given, given.Gamma, rate)).stress;
      },
    ),

  "tube-expansion": (given) =>
    named(
      given.l_over_R0.map((length) => [`p_l${length}`, length]),
      async (length) => {
        const rate = given.speed * given.rate0;
        const growth = `(exp(${rate} * t) - 1)`;
        const { cells, grading } = graded(given.B0_over_R0 - 1, 0.1, 1.3);
        const problem = {
          mesh: {
            generator: "annulus",
            innerRadius: 1,
            radius: given.B0_over_R0,
            cells: { radial: cells, around: 4 },
            grading,
            symmetry: ["x", "y"],
          },
          materials: [metal(given, length)],
          conditions: [
            { type: "symmetry", where: ["xmin", "ymin"] },
            { type: "fix", where: "inner", values: { u: [`x * ${growth}`, `y * ${growth}`] } },
          ],
          outputs: { pressure: { reaction: `(x * u.x + y * u.y) / (pi / 2 * exp(${rate} * t))`, where: "inner" } },
        };
        return (await follow(problem, given, given.e, rate)).pressure;
      },
    ),

  "tube-expansion-axisymmetric": (given) =>
    named(
      given.l_over_R0.map((length) => [`p_l${length}`, length]),
      async (length) => {
        const rate = given.speed * given.rate0;
        const wall = given.B0_over_R0 - 1;
        const { cells, grading } = graded(wall, 0.02, 1.15);
        const problem = {
          geometry: "axisymmetric",
          mesh: { generator: "box", origin: [1, 0], size: [wall, 0.1], cells: [cells, 1], grading: [grading, 1] },
          materials: [metal(given, length)],
          conditions: [
            { type: "symmetry", where: ["ymin", "ymax"] },
            { type: "fix", where: "xmin", values: { "u.x": `exp(${rate} * t) - 1` } },
          ],
          outputs: { pressure: { reaction: `u.x / (0.2 * pi * exp(${rate} * t))`, where: "xmin" } },
        };
        return (await follow(problem, given, given.e, rate)).pressure;
      },
    ),

  async "void-cell"(given) {
    const results = {};
    for (const length of [0, 0.3, 0.6]) {
      const { stress, gap } = await cell(given, length);
      results[`sigma1_l${length}`] = stress;
      results[`area_l${length}`] = gap.map((area) => area / ((Math.PI / 4) * given.R0 ** 2));
    }
    return results;
  },

  "inclusion-cell": (given) =>
    named(
      [
        ["sigma1_l0", 0, false],
        ["sigma1_l0.3_hard", 0.3, true],
        ["sigma1_l0.6_hard", 0.6, true],
        ["sigma1_l0.6_free", 0.6, false],
        ["sigma1_l0.6_hard_speed10", 0.6, true, { speed: 10 }],
        ["sigma1_l0.6_hard_kappa0.5", 0.6, true, { kappa: 0.5 }],
      ],
      async (length, isHard, changes) => {
        const bond = isHard ? { type: "clamp", where: "wall" } : { type: "fix", where: "wall", values: { u: 0 } };
        return (await cell({ ...given, ...changes }, length, [bond])).stress;
      },
    ),
};
