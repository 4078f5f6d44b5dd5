import { elasticity } from "./classical/elasticity.js";
import { heat } from "./classical/heat.js";
import { neoHookean, neoHookeanBar } from "./classical/neo-hookean.js";
import { twoScale } from "./classical/two-scale.js";
import { crystalPlasticity } from "./crystal/crystal-plasticity.js";
import { equivalentStrainCrystal } from "./crystal/equivalent-strain.js";
import { gurtinCrystal } from "./crystal/gurtin-crystal.js";
import { micropolarCrystal } from "./crystal/micropolar-crystal.js";
import { thermoplasticCrystal } from "./crystal/thermoplastic-crystal.js";
import { porous } from "./gradient/porous.js";
import { strainGradient } from "./gradient/strain-gradient.js";
import { stressGradient } from "./gradient/stress-gradient.js";
import { cosserat } from "./micromorphic/cosserat.js";
import { micromorphic } from "./micromorphic/micromorphic.js";
import { aifantisPlasticity } from "./plasticity/aifantis-plasticity.js";
import { borg } from "./plasticity/borg.js";
import { distortionGradient } from "./plasticity/distortion-gradient.js";
import { gudmundson } from "./plasticity/gudmundson.js";
import { j2 } from "./plasticity/j2.js";
import { jebahiForest } from "./plasticity/jebahi-forest.js";
import { ramaswamyAravas } from "./plasticity/ramaswamy-aravas.js";
import { scalarGradientBar } from "./plasticity/scalar-gradient-bar.js";
import { viscoplasticGrains, viscoplasticGrainsBar } from "./plasticity/viscoplastic-grains.js";
import { voyiadjisSongBar } from "./plasticity/voyiadjis-song/bar.js";
import { voyiadjisSong } from "./plasticity/voyiadjis-song/solid.js";
import { blochContinuum } from "./waves/bloch-continuum.js";
import { enrichedLaminate } from "./waves/enriched-laminate.js";
import { gradientElastodynamics } from "./waves/gradient-elastodynamics.js";
import { mindlinRod } from "./waves/mindlin-rod.js";

/** The types of materials and the JSON Schema follow from this list. */
export const builtInTheories = [
  elasticity,
  strainGradient,
  stressGradient,
  porous,
  cosserat,
  micromorphic,
  gradientElastodynamics,
  enrichedLaminate,
  blochContinuum,
  mindlinRod,
  j2,
  gudmundson,
  distortionGradient,
  borg,
  aifantisPlasticity,
  jebahiForest,
  scalarGradientBar,
  viscoplasticGrains,
  viscoplasticGrainsBar,
  voyiadjisSong,
  voyiadjisSongBar,
  crystalPlasticity,
  micropolarCrystal,
  gurtinCrystal,
  equivalentStrainCrystal,
  thermoplasticCrystal,
  neoHookean,
  neoHookeanBar,
  twoScale,
  ramaswamyAravas,
  heat,
];
