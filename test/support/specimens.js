// The tension specimen of Ramaswamy and Aravas (1998), with a hardening curve that stands in for the paper's.

/** From 1 to its peak `gm` at p = `strain`, and down to `limit`. */
export const peakedCurve = (gm, strain, limit) =>
  `${gm} - (${gm} - 1) * (p / ${strain} - 1)^2 / (1 + (p / ${strain})^2 * (${gm} - 1) / (${gm} - ${limit}))`;

/** A quarter of it in the paper's elements, `across` of them in the width. t is the logarithmic strain. */
export function tensionSpecimen({ sigma0, E, nu, L, H, l, eps_m, g_inf, imperfection, eps_ln }, across) {
  const g = peakedCurve(`(1.5 * (1 + ${imperfection} * (2 * y / ${L})^2))`, eps_m, g_inf);
  const duration = Math.max(...eps_ln);
  return {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [H / 2, L / 2], cells: [across, Math.ceil((across * L) / H)] },
    materials: [
      { theory: "ramaswamy-aravas", E, nu, yieldStress: sigma0, g, length2: l, orders: { u: 1, pressure: 0 } },
    ],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "ymax", values: { "u.y": `${L / 2} * (exp(t) - 1)` } },
    ],
    analysis: { duration, steps: Math.ceil(duration / 5e-4 - 1e-9), record: eps_ln },
    outputs: {
      load: { reaction: `u.y / ${(sigma0 * H) / 2}`, where: "ymax" },
      p_centre: { probe: "p", at: [0, 0] },
      p_corner: { probe: "p", at: [H / 2, L / 2] },
      neck: { probe: "-u.x", at: [H / 2, 0] },
    },
  };
}
