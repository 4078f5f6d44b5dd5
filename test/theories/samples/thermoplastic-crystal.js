const crystal = {
  ...{ theory: "thermoplastic-crystal", C11: 168, C12: 121, C44: 75, slipSystems: { angles: [60, -60] } },
  ...{ yieldStress: 0.5, referenceRate: 0.04, rateSensitivity: 1, dissipativeLength: 0.2, temperature: 0.3 },
  dislocations: { burgers: 0.02, initial: 1, saturation: 4, accumulation: 30 },
  recovery: { rate: 0.5, activation: 0.2 },
  thermal: { heatCapacity: 3, conductivity: 0.7, expansion: 0.05 },
};

export default {
  "thermoplastic-crystal": { material: crystal, dimensions: [2], isSymmetric: false },
  "thermoplastic-crystal, with other exponents and the gradient in the slip plane": {
    material: {
      ...crystal,
      ...{ rateSensitivity: 0.2, slipGradient: "slip-plane", orientation: [10, 25, 40], dilatation: "mean" },
      dislocations: { ...crystal.dislocations, exponent: 1.5 },
      recovery: { ...crystal.recovery, exponent: 1.3, minimum: 0.4 },
    },
    dimensions: [3],
    isSymmetric: false,
  },
};
