const metal = {
  theory: "borg",
  E: 400,
  nu: 0.3,
  yieldStress: "(1 + 400 * p)^0.1",
  referenceRate: 0.01,
  rateSensitivity: 0.2,
};

export default {
  Borg: { material: { ...metal, dissipativeLength: 0.3 }, isSymmetric: false },
  "Borg without a length, under a follower pressure": {
    material: { ...metal, dissipativeLength: 0 },
    conditions: [{ type: "pressure", where: "xmax", value: "50 * (1 + y)" }],
    isSymmetric: false,
  },
};
