const grains = {
  E: 400,
  nu: 0.3,
  yieldStress: 1,
  hardening: 20,
  gradientHardening: 300,
  length: 0.3,
  viscosity: { rate: 0.2, stress: 1 },
};
const conditions = [{ type: "microhard", where: "boundary" }];

export default {
  "viscoplastic-grains": { material: { theory: "viscoplastic-grains", ...grains }, conditions },
  "viscoplastic-grains-bar": {
    material: { theory: "viscoplastic-grains-bar", ...grains },
    conditions,
    dimensions: [1],
  },
  // The random flux is then large enough to drive the flow by itself.
  "viscoplastic-grains, driven by the flux": {
    material: {
      theory: "viscoplastic-grains",
      ...grains,
      E: 4,
      yieldStress: 0.01,
      hardening: 0.2,
      viscosity: { rate: 0.2, stress: 0.01 },
    },
    conditions,
    dimensions: [1, 2],
  },
};
