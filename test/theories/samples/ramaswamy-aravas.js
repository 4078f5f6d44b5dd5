const material = {
  theory: "ramaswamy-aravas",
  E: 300,
  nu: 0.3,
  yieldStress: "1 + x / 5",
  g: "1 + 4 * p - 30 * p^2",
  length1: 0.5,
  g1: "1 + 5 * p",
  length2: 0.4,
  g2: "-(1 + 20 * p) * (1 + x)",
};

export default {
  "ramaswamy-aravas": { material, isSymmetric: false },
  "ramaswamy-aravas at small strain": {
    material: { ...material, kinematics: "small" },
    isSymmetric: false,
    dimensions: [2],
  },
};
