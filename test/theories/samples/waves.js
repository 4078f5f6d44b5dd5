const laminate = (memory) => ({
  material: {
    theory: "enriched-laminate",
    period: 0.5,
    matrix: { E: 3, density: 1.2, fraction: 0.3 },
    coating: { E: 0.2, density: 1, fraction: 0.2, relaxation: memory && [{ share: 0.3, time: 1 }] },
    core: { E: 20, density: 8, fraction: 0.5 },
    memory,
  },
  mesh: { generator: "box", size: [1], cells: [3], grading: [2] },
  dimensions: [1],
});

export default {
  "enriched laminate": laminate(),
  "enriched laminate with its exact memory": laminate("exact"),
  "gradient elastodynamics": {
    material: { theory: "gradient-elastodynamics", E: 2.6, nu: 0.3, length: 0.2, alpha: 1, gamma: 0 },
  },
};
