// Where the laws read second derivatives of a field, so that it has a slope to prescribe.
import { cellOfSide } from "../grid/grid.js";
import { derivativesOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";

/** Whether the laws read second derivatives of a field, so that its slope can be prescribed. */
export const isSmooth = ({ declaration }: NodalUnknown): boolean => (declaration.derivatives ?? 1) > 1;

/** The highest derivative of a field that the material behind a side reads. */
export const derivativesBehind = ({ body, grid }: Model, { name }: NodalUnknown, side: number): number =>
  derivativesOf([body.regions[grid.partOf(cellOfSide(side)).material]], name);

/** The sides at which a field has a slope to prescribe. */
export const smoothSides = (model: Model, field: NodalUnknown, sides: readonly number[]): number[] =>
  sides.filter((side) => derivativesBehind(model, field, side) > 1);
