// What stands in for the code of a user's theory on a thread that lacks it.
import type { Region } from "../../model/spaces/unknowns.js";
import type { Material, ParameterSource, Surface } from "../../theory/material.js";

/** Materials and surface laws that were traced on another thread. Both go by their positions in the problem. */
export interface Tracer {
  region(material: number): Region | undefined;
  /** The same for the cell of a material. */
  cell(material: number): Tracer | undefined;
  surface(material: Material, condition: number, source: ParameterSource): Surface | undefined;
}
