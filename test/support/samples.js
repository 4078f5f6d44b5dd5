// Materials of every theory. A file in theories/samples/ gives { material, held?, conditions?, dimensions?, isSymmetric?,
// mesh? } by name. `held` is fixed on xmin.
import { MATERIALS } from "./materials.js";

export const SAMPLES = Object.assign(
  Object.fromEntries(Object.entries(MATERIALS).map(([name, material]) => [name, { material }])),
  { "a user's neo-Hooke": { material: { theory: "neo-hooke", mu: 1, nu: 0.3 } } },
  ...Object.values(import.meta.glob("../theories/samples/*.js", { eager: true, import: "default" })),
);
