// Reads the kinds of setting that several generators have.
import { InputError, type Path } from "../../base/errors.js";
import { Kernel } from "../../kernel/kernel.js";
import { CELL_TYPES, type CellType, type CellTypeName } from "../../mesh/cell-types.js";
import type { Layer } from "../../mesh/generators/layers.js";
import type { SizeField } from "../../mesh/generators/planar/frame.js";
import type { Point } from "../../mesh/shapes.js";
import { position } from "../../symbolic/place.js";
import { evaluateTable } from "../../symbolic/tape.js";
import type { Formula } from "../../theory/schema.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Layered } from "../schema/generators.js";

/** One value for all layers or a list with one for each, and its keys. */
type LayerSetting = readonly [Layered | undefined, ...Path];

/** Keys are counted from the generator's settings, which stand at `path`. */
export class Reader {
  constructor(
    private readonly parameters: ParameterScope,
    readonly dimension: number,
    readonly path: Path,
  ) {}

  /** The reader of a 2D mesh within these settings. */
  section(key: string): Reader {
    return new Reader(this.parameters, 2, this.at(key));
  }

  at(...keys: Path): Path {
    return [...this.path, ...keys];
  }

  invalid(reason: string, ...keys: Path): InputError {
    return new InputError("invalid-value", reason, this.at(...keys));
  }

  constant(input: Formula, ...keys: Path): number {
    return this.parameters.constant(input, this.at(...keys));
  }

  positive(input: Formula, ...keys: Path): number {
    return this.parameters.positive(input, this.at(...keys));
  }

  count(input: Formula, ...keys: Path): number {
    return this.parameters.count(input, this.at(...keys));
  }

  /** A whole number from 0 up. */
  index(input: Formula, ...keys: Path): number {
    return this.parameters.count(input, this.at(...keys), 0);
  }

  perAxis<T>(input: readonly T[], ...keys: Path): readonly T[] {
    if (input.length === this.dimension) return input;
    throw this.invalid(
      `the geometry is ${this.dimension}D, so give ${this.dimension} entries, not ${input.length}`,
      ...keys,
    );
  }

  /** The origin unless given. Further coordinates may be given as zero. */
  point(input: readonly Formula[] | undefined, ...keys: Path): Point {
    const x = input?.map((c, axis) => this.constant(c, ...keys, axis)) ?? [0, 0, 0];
    return this.perAxis(x.slice(this.dimension).every((c) => c === 0) ? x.slice(0, this.dimension) : x, ...keys);
  }

  lengths(input: readonly Formula[], ...keys: Path): Point {
    return this.perAxis(input, ...keys).map((length, axis) => this.positive(length, ...keys, axis));
  }

  /** For each of the first `count` axes, whether it is listed. */
  axes(input: readonly string[] = [], key: string, count = this.dimension): boolean[] {
    const known = [..."xyz".slice(0, count)];
    const stray = input.findIndex((axis) => !known.includes(axis));
    if (stray >= 0) throw this.invalid(`only ${known.join(" and ")} can be listed here`, key, stray);
    return known.map((axis) => input.includes(axis));
  }

  layers(size: LayerSetting, cells: LayerSetting, grading: LayerSetting): Layer[] {
    return [size[0]].flat().map((_, layer, { length }) => {
      const ofLayer = ([input = 1, ...keys]: LayerSetting): [Formula, ...Path] => {
        if (!Array.isArray(input)) return [input, ...keys];
        if (input.length === length) return [input[layer], ...keys, layer];
        throw this.invalid(`${size[1]} has ${length} layers along this axis, not ${input.length}`, ...keys);
      };
      return {
        size: this.positive(...ofLayer(size)),
        cells: this.count(...ofLayer(cells)),
        grading: this.positive(...ofLayer(grading)),
      };
    });
  }

  cellType(name: CellTypeName | undefined): CellType {
    const type = CELL_TYPES[name ?? (["line3", "quad9", "hexahedron27"] as const)[this.dimension - 1]];
    if (type.shape.dimension === this.dimension) return type;
    throw this.invalid(`a ${name} is ${type.shape.dimension}D, but the mesh is ${this.dimension}D`, "cellType");
  }

  /** A formula of x and y. */
  cellSize(input: Formula): SizeField {
    const size = this.parameters.expression(input, this.at("cellSize"), "position");
    if (size.value !== undefined) {
      const constant = this.positive(size.value, "cellSize");
      return (places) => new Float64Array(places.length).fill(constant);
    }
    const kernel = new Kernel();
    return (places) =>
      evaluateTable(
        kernel,
        position.entries,
        [size],
        places.flatMap(([x, y]) => [x, y, 0]),
      );
  }
}
