import { cornerCell } from "../../support/two-scale.js";

const rubber = { theory: "neo-hookean", E: 3, nu: 0.4 };

export default {
  "neo-hookean": { material: rubber, dimensions: [2, 3] },
  "neo-hookean-bar": { material: { theory: "neo-hookean-bar", E: 3 }, dimensions: [1] },
  "two-scale": { material: { theory: "two-scale", unitCell: cornerCell(2, rubber) }, dimensions: [2] },
};
