const solid = { C11: 168, C12: 121, C44: 75, yieldStress: "0.035 + 0.05 * (1 - exp(-30 * gamma))", hardening: 2 };
const micropolar = { theory: "micropolar-crystal", ...solid, coupling: 100, length: 0.1, edgeLength: 0.3 };
const viscosity = { rate: 0.01, stress: 0.02, exponent: 5 };
const dislocations = { burgers: 2.5e-4, strength: 0.3, initial: 1, freePath: 20, annihilation: 1e-3 };
const slipSystems = { angles: [10, 70, 130] };
const tilted = { slipSystems: { angles: [10, 70] }, orientation: [10, 25, 40] };

export default {
  "micropolar-crystal": { material: { ...micropolar, slipSystems, viscosity, dislocations }, dimensions: [2] },
  "micropolar-crystal, with screws and systems that interact": {
    material: { ...micropolar, ...tilted, dislocations: { ...dislocations, interaction: 0.5, obstacles: 0.3 } },
    dimensions: [3],
    isSymmetric: false,
  },
  "gurtin-crystal": {
    material: {
      theory: "gurtin-crystal",
      ...{ ...solid, ...tilted, referenceRate: 0.01, rateSensitivity: 0.2, length: 2, dissipativeLength: 0.3 },
    },
    isSymmetric: false,
  },
};
