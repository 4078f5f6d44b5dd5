const copper = { C11: 168, C12: 121, C44: 75, slipSystems: "fcc", orientation: [10, 25, 40], hardening: 2 };
const gradient = { theory: "equivalent-strain-crystal", ...copper, yieldStress: 0.035, gradientModulus: 3 };
const local = { theory: "crystal-plasticity", ...copper, yieldStress: "0.035 + 0.05 * (1 - exp(-30 * gamma))" };

export default {
  "equivalent-strain-crystal": {
    material: { ...gradient, latentRatio: 1.1, viscosity: { rate: 2, stress: 0.02 }, coupling: 300 },
    dimensions: [1, 3],
  },
  "crystal-plasticity": { material: { ...local, dilatation: "mean" }, dimensions: [3] },
  "crystal-plasticity, with a power law and dislocations": {
    material: {
      ...local,
      viscosity: { rate: 0.01, stress: 0.02, exponent: 5 },
      dislocations: { burgers: 2.5e-4, strength: 0.3, initial: 1, freePath: 20, annihilation: 1e-3, interaction: 0.5 },
    },
    dimensions: [2],
    isSymmetric: false,
  },
};
