// A first-order continuum with no law of its own. The unit cell at each point is driven by u and grad u, and answers with
//   stress = <P + density a Y>,   momentumRate = <density a>,
// where a is the acceleration within the cell and Y the position from its centre.
import { defineTheory, vector } from "../../theory/index.js";

export const twoScale = defineTheory({
  name: "two-scale",
  description: "A meshed unit cell of any materials, solved at every integration point (FE2)",
  source: "T. van Nuland, P. B. Silva, A. Sridhar, M. Geers, V. Kouznetsova, Math. Mech. Solids 24, 3136-3155 (2019)",
  geometries: ["1d", "plane-strain", "plane-stress", "3d"],
  parameters: {},
  fields: { u: vector({ order: 2 }) },
  energy: () => 0,
  hasCell: true,
});
