export default {
  "gradient elastodynamics": {
    material: { theory: "gradient-elastodynamics", E: 2.6, nu: 0.3, length: 0.2, alpha: 1, gamma: 0 },
  },
};
