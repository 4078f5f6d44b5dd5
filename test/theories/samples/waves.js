export default {
  "enriched laminate": {
    material: {
      theory: "enriched-laminate",
      period: 0.5,
      matrix: { E: 3, density: 1.2, fraction: 0.3 },
      coating: { E: 0.2, density: 1, fraction: 0.2 },
      core: { E: 20, density: 8, fraction: 0.5 },
    },
    dimensions: [1],
  },
  "gradient elastodynamics": {
    material: { theory: "gradient-elastodynamics", E: 2.6, nu: 0.3, length: 0.2, alpha: 1, gamma: 0 },
  },
};
