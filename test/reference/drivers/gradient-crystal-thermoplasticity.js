// McBride, Bargmann and Reddy, Comput. Mech. 55 (2015) 755-769.
import { solve } from "mindlin";
import { byKey, graded, inTurn } from "../support.js";

function crystal(parameters, orders) {
  const { E, nu, C11, C12, C44, slip_angles_deg, Y0, Gamma0_dot, m, l, theta0, c, k, alpha } = parameters;
  const { b, rho0, rho_sat, A0, p, R0, Qr_over_kB, q, rho_min } = parameters;
  return {
    theory: "thermoplastic-crystal",
    ...(slip_angles_deg ? { E, nu, slipSystems: { angles: slip_angles_deg } } : { C11, C12, C44, slipSystems: "fcc" }),
    ...{ yieldStress: Y0, referenceRate: Gamma0_dot, rateSensitivity: m, dissipativeLength: l, temperature: theta0 },
    dislocations: { burgers: b, initial: rho0, saturation: rho_sat, accumulation: A0, exponent: p },
    recovery: { rate: R0, activation: Qr_over_kB, exponent: q, minimum: rho_min },
    thermal: { heatCapacity: c, conductivity: k, expansion: alpha },
    orders,
  };
}

const periodsUntil = (times, steps) => times.map((until) => ({ until, steps }));

async function annealing(parameters) {
  const { l, rate, t1, t2, t3, theta0, theta1, rho_min, q, slip_angles_deg } = parameters;
  // The systems share the rate of recovery as <rho - rho_min>^q.
  const weights = slip_angles_deg.map((_, a) => `max(rho${a + 1} - ${rho_min}, 0)^${q}`);
  const R = `if(recoveryRate > 0, recoveryRate * ${weights[0]} / (${weights.join(" + ")}), 0)`;
  const T = `${theta0} + ${theta1 - theta0} * ramp((t - ${t1}) / ${t2 - t1})`;
  const { times, curves } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [l, l], cells: [1, 1], cellType: "quad" },
    materials: [crystal(parameters, { u: 1 })],
    conditions: [{ type: "fix", where: "boundary", values: { u: [`${rate} * min(t, ${t1}) * y`, 0], T } }],
    analysis: { duration: t3, steps: periodsUntil([t1, t2, t3], 1000) },
    outputs: { stress: { mean: "stress.xy" }, rho: { mean: "rho1" }, R: { mean: R } },
  });
  const at = (t, curve) => curve[times.findIndex((time) => time >= t * (1 - 1e-9))];
  const peak = Math.max(...curves.R);
  return {
    T12_t1: at(t1, curves.stress),
    rho_t1: at(t1, curves.rho),
    rho_t2: at(t2, curves.rho),
    rho_t3: at(t3, curves.rho),
    time_of_max_R: times[curves.R.indexOf(peak)],
    max_R: peak,
  };
}

/** The curves of a layer between microhard, isothermal walls, at a quarter of the time and at its end. */
async function layer(parameters, h) {
  const { l, m, rate, t_end, theta0, slip_angles_deg } = parameters;
  const { cells, grading } = graded(h / 2, (Math.min(l, h) * Math.min(m, 1)) / 8, 1.4);
  const slips = Object.fromEntries(slip_angles_deg.map((_, a) => [`slip${a + 1}`, 2]));
  const middle = [0, h / 2];
  const { curves } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [h, [h / 2, h / 2]], cells: [1, cells], grading: [1, [grading, 1 / grading]] },
    materials: [crystal(parameters, { T: 2, ...slips })],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "microhard", where: ["ymin", "ymax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: [`${rate} * t * y`, 0], T: theta0 } },
    ],
    analysis: { duration: t_end, steps: periodsUntil([t_end / 4, t_end], 150), record: [t_end / 4] },
    outputs: {
      stress: { mean: "stress.xy" },
      slip: { probe: "abs(slip1)", at: middle },
      warming: { probe: `T - ${theta0}`, at: middle },
      rho: { mean: "rho1" },
    },
  });
  const { stress, slip, warming, rho } = curves;
  return {
    T12_quarter: stress[0],
    T12_end: stress[1],
    abs_slip_mid: slip[1],
    temperature_rise_mid: warming[1],
    mean_rho: rho[1],
  };
}

const layers = async (parameters) => byKey(await inTurn(parameters.h, (h) => layer(parameters, h)));

async function viscousLayers(parameters) {
  const { T12_quarter, T12_end, abs_slip_mid } = await layers(parameters);
  return { T12_quarter, T12_end, abs_slip_mid };
}

async function tension(parameters) {
  const { l, rate, times, theta0 } = parameters;
  const rising = [...new Set(times)].sort((a, b) => a - b);
  const { curves } = await solve({
    geometry: "3d",
    mesh: { generator: "box", size: [l, l, l], cells: [1, 1, 1], cellType: "hexahedron" },
    materials: [crystal(parameters, { u: 1 })],
    conditions: [
      { type: "fix", where: ["ymin", "ymax"], values: { "u.y": `${rate} * t * y` } },
      { type: "fix", where: "xmin", values: { "u.x": 0 } },
      { type: "fix", where: "zmin", values: { "u.z": 0 } },
    ],
    analysis: { duration: rising.at(-1), steps: periodsUntil(rising, 300), record: rising },
    outputs: { stress: { mean: "stress.yy" }, temperature_change: { mean: `T - ${theta0}` }, sum_rho: { mean: "rho" } },
  });
  const listed = (name) => [name, times.map((t) => curves[name][rising.indexOf(t)])];
  return Object.fromEntries(Object.keys(curves).map(listed));
}

/** The mesh and the steps are part of this case. */
async function bar(parameters) {
  const { L, n, speed, t_end, steps, theta0 } = parameters;
  const { outputs, curves } = await solve({
    geometry: "3d",
    mesh: { generator: "box", size: L, cells: n, cellType: "hexahedron" },
    materials: [crystal(parameters, { u: 1 })],
    conditions: [
      { type: "microhard", where: ["ymin", "ymax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: [0, `${speed / L[1]} * t * y`, 0], T: theta0 } },
    ],
    analysis: { duration: t_end, steps },
    outputs: {
      force_end: { reaction: "u.y", where: "ymax" },
      temperature_rise_centre: { probe: `T - ${theta0}`, at: L.map((side) => side / 2) },
      mean_sum_rho: { mean: "rho" },
    },
  });
  return { force_step2: curves.force_end[1], ...outputs };
}

export default {
  "cold-work-and-annealing": annealing,
  "linear-viscous-layer": viscousLayers,
  "nonlinear-layer-with-heating": layers,
  "fcc-adiabatic-tension": tension,
  "fcc-clamped-bar": bar,
};
