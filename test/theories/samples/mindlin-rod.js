export default {
  "Mindlin's rod with a driven end": {
    material: { theory: "mindlin-rod", density: 2, inertia: 0.5, gamma: "1 + x", A: 2, B: 10, C: 0.125 },
    conditions: [{ type: "surface", where: "xmax", law: { strain: "t^2" } }],
    dimensions: [1],
    isSymmetric: false,
  },
};
