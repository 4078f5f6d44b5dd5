// What the viewer draws, as plain data.
import type { CellTypeName } from "../mesh/cell-types.js";

export interface Scene {
  /** Absent where an analysis gives only curves. */
  mesh?: SceneMesh;
  /**
   * What the frames are; `steps` unless given. Steps share their scales, and the others each have their own. Playing goes
   * through steps and cases, and lets modes and frequencies oscillate.
   */
  kind?: "steps" | "cases" | "modes" | "frequencies";
  frames: Frame[];
  charts: Chart[];
  /** Set at finite strain, where the deformation is first shown at its true size. */
  isTrueScale?: boolean;
  /** What to show first. */
  quantity?: Quantity;
  /** The first frame to show: the end of a run, or the first of other frames, unless given. */
  frame?: number;
  /** Remarks for the reader, such as what was left out. */
  notes?: string[];
}

export interface SceneMesh {
  dimension: number;
  /** x, y and z of each node. */
  points: Float64Array;
  /** Cells in the node order of meshio. */
  blocks: { type: CellTypeName; nodes: Int32Array }[];
  /** Set where boundary elements are drawn as a thin rind, whose values hold on its wall alone. */
  isRind?: boolean;
}

export interface Frame {
  label: string;
  /** The field `u` deforms the mesh. */
  fields: SceneField[];
}

/** A value for each node, by component: `x`, `xy`, or the empty name of a scalar. Those that are left out are zero. */
export type Components = Record<string, Float32Array>;

export interface SceneField {
  name: string;
  /** Where `yx` is the very array of `xy`, it is stored and offered once. */
  values: Components;
  /** The field oscillates as values cos(phase) - imaginary sin(phase). */
  imaginary?: Components;
  /** The field keeps its values while others oscillate, as the energy of a mode does. */
  isStill?: boolean;
}

export interface Quantity {
  field: string;
  /** One of the field's, `magnitude` or `mises`. */
  component?: string;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Shaded ranges, of y unless given. */
  bands?: { from: number; to: number; axis?: "x" | "y"; label?: string }[];
  /** Other quantities to plot against, each with a value for every point of a series. */
  alternatives?: { label: string; values: number[] }[];
}

export interface Axis {
  label: string;
  log?: boolean;
  /** That of all series, unless given. */
  range?: [number, number];
  /** Named places, which replace the numbers. */
  ticks?: { at: number; label: string }[];
}

export interface Series {
  /** Series of one label share a colour. */
  label: string;
  /** In any order, so that loops can be drawn. A NaN breaks the line. */
  x: number[];
  y: number[];
  /** `line` unless given. */
  style?: "line" | "points" | "both";
  /** The line begins at (0, 0), which is not one of its points. */
  fromOrigin?: boolean;
  /** What the points are, such as `measured`. It is shown with their values. */
  note?: string;
  /** The frame that a click on each point shows. */
  frames?: (number | null)[];
  /** The only frame with which the series is drawn. */
  frame?: number;
}
