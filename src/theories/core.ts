// The theories that the core holds. The others are loaded when a problem names one.
import { elasticity } from "./classical/elasticity.js";
import { strainGradient } from "./gradient/strain-gradient.js";
import { cosserat } from "./micromorphic/cosserat.js";
import { micromorphic } from "./micromorphic/micromorphic.js";

export const elasticTheories = [elasticity, strainGradient, cosserat, micromorphic];
