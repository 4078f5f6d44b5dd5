const conduction = { heatCapacity: 3, conductivity: 0.7, fluxLag: 0.2, gradientLag: 0.1 };
const metal = {
  ...{ E: 400, nu: 0.3, yieldStress: 1, kinematicHardening: 6, hardeningExponent: 0.6, referenceRate: 0.04 },
  ...{ rateSensitivity: 0.2, length: 0.1, dissipativeLength: 0.2, temperature: 0.3 },
  softening: { temperature: 1, exponent: 0.6 },
};
const heated = { ...metal, thermal: { ...conduction, expansion: 0.05 } };
const law = {
  ...{ length: 0.02, dissipativeLength: 0.3, yieldStress: 2, hardening: 50, referenceRate: 0.02 },
  ...{ rateSensitivity: 0.3, softening: { temperature: 0.7, exponent: 0.3 } },
};
const coupled = { conditions: [{ type: "surface", where: "xmax", law }], isSymmetric: false };

export default {
  "heat with both lags": { material: { theory: "heat", temperature: 1, ...conduction }, held: { T: 1 } },
  "Voyiadjis-Song, isothermal": { material: { theory: "voyiadjis-song", ...metal }, dimensions: [1, 2] },
  "Voyiadjis-Song with heat and a surface law": { material: { theory: "voyiadjis-song", ...heated }, ...coupled },
  "Voyiadjis-Song's bar": { material: { theory: "voyiadjis-song-bar", ...heated }, ...coupled, dimensions: [1] },
};
