export default {
  porous: { material: { theory: "porous", E: 2.6, nu: 0.3, porosity: 0.2, cellRadius: 0.4 }, dimensions: [2] },
};
