// The names and shapes of a problem's outputs, as far as its type tells them. Where it does not, a shape is `Values`.
import type { Values } from "../problem/outputs/values.js";
import type { Formula } from "../theory/schema.js";

/** The type under a key, and undefined if there is no such key. */
export type Member<T, Key extends string> = T extends unknown ? (Key extends keyof T ? T[Key] : undefined) : never;

type FrequencyLists<Shape> = Record<"frequencies" | "angularFrequencies", Shape>;
type DynamicConstant = "density" | "modulus" | "coupling";

/** What each analysis adds to the outputs, as in the `lists` of analyses/table.ts. */
interface AnalysisOutputs {
  static: Record<never, never>;
  "arc-length": { loadFactor: number };
  transient: Record<never, never>;
  modal: FrequencyLists<number[]>;
  harmonic: FrequencyLists<number[]>;
  bands: FrequencyLists<number[][]> & { gaps: number[][] };
  "wave-numbers": FrequencyLists<number[]> & Record<"waveNumbers" | "attenuations", number[][]>;
  effective: FrequencyLists<number[]> &
    Record<DynamicConstant | `imaginary${Capitalize<DynamicConstant>}`, number[][][]>;
  "bloch-modes": { frequencies: number[] } & Record<"C" | "S" | "Q" | "R" | "Z", number[][]>;
  dispersion: FrequencyLists<number[][]> &
    Record<"phaseVelocities" | "discreteFrequencies" | "discreteVelocities", number[][]> &
    Record<"cellSize" | "step", number>;
  homogenization: Record<"C" | "M" | "G", number[][]> & Record<"unitEnergy" | "refinement", number>;
  "strain-path": { macroStrain: number[]; macroStress: number[]; potential: number; C: number[][] };
}

type RunKind = keyof AnalysisOutputs;
export type SteppedKind = "static" | "arc-length" | "transient" | "strain-path";

/** A union, if the type leaves the analysis open. */
export type RunKindOf<Analysis> = Analysis extends { type: "homogenization" }
  ? Member<Analysis, "strain"> extends infer Strain
    ? Strain extends undefined
      ? "homogenization"
      : "strain-path"
    : never
  : Analysis extends { type: infer Type extends RunKind }
    ? Type extends "static"
      ? RunKindOf<Omit<Analysis, "type">>
      : Type
    : Analysis extends { arcLength: Formula }
      ? "arc-length"
      : "static";

/** In one state. */
type MeasuredShape<Output> = Output extends
  { line: Formula } | { at: readonly (readonly unknown[])[] } | { per: string | readonly string[] }
  ? number[]
  : [Member<Output, "at">, Member<Output, "per">] extends [readonly Formula[] | undefined, undefined]
    ? number
    : number | number[];

/** A spectrum lists an output by mode, frequency or load case, and for bands by wave vector first. */
type ListedShape<Shape, Kind> = Kind extends SteppedKind ? Shape : Kind extends "bands" ? Shape[][] : Shape[];

type DerivedOutput = { formula: Formula } | { entry: string };

/** The outputs that entries are taken from. A name of the user's hides one that this run of the analysis lacks. */
type SourceShapes<Outputs, Kind extends RunKind> = Omit<AnalysisOutputs[Kind], keyof Outputs> & {
  [Name in keyof Outputs as Outputs[Name] extends DerivedOutput ? never : Name]: ListedShape<
    MeasuredShape<Outputs[Name]>,
    Kind
  >;
};

/** One level down for each `]` in the text. */
type IndexedShape<Shape, Text> = Text extends `${string}]${infer Rest}`
  ? Shape extends (infer Entry)[]
    ? IndexedShape<Entry, Rest>
    : Values
  : Shape;

type EntryShape<Text, Sources> = Text extends `${infer Name extends keyof Sources & string}[${infer Indices}`
  ? IndexedShape<Sources[Name], Indices>
  : Values;

type WithEntries<Outputs, Sources> = Sources & {
  [Name in keyof Outputs as Outputs[Name] extends { entry: string } ? Name : never]: EntryShape<
    Member<Outputs[Name], "entry">,
    Sources
  >;
};

/** The lists that a formula may use, which lines are not among. */
type ListName<Outputs, Shapes> = {
  [Name in keyof Shapes & string]: Shapes[Name] extends number
    ? never
    : Member<Outputs, Name> extends { line: Formula }
      ? never
      : Name;
}[keyof Shapes & string];

/** The formulas whose text holds one of the names, or is not known. */
type FormulaUsing<Outputs, Names extends string> = [Names] extends [never]
  ? never
  : {
      [Name in keyof Outputs & string]: Outputs[Name] extends { formula: infer Text }
        ? string extends Text
          ? Name
          : [Extract<Text, `${string}${Names}${string}`>] extends [never]
            ? never
            : Name
        : never;
    }[keyof Outputs & string];

/** A formula of a list is a list, and so are the formulas of that one. */
type ListFormula<Outputs, Lists extends string, Found extends string = never> =
  FormulaUsing<Outputs, Lists | Found> extends infer Next extends string
    ? [Next] extends [Found]
      ? Found
      : ListFormula<Outputs, Lists, Found | Next>
    : never;

type WithFormulas<Outputs, Shapes> = Shapes & {
  [Name in keyof Outputs as Outputs[Name] extends { formula: Formula } ? Name : never]: Name extends ListFormula<
    Outputs,
    ListName<Outputs, Shapes>
  >
    ? Values
    : number;
};

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** Without those under computed names. */
type LiteralOutputs<Outputs> = {
  -readonly [Name in keyof Outputs as string extends Name ? never : Name]-?: Outputs[Name];
};

type ShapesIn<Outputs, Kind extends RunKind> = WithFormulas<Outputs, WithEntries<Outputs, SourceShapes<Outputs, Kind>>>;

/** It is open for an output of several possible kinds, and for a formula that may use lists under computed names. */
export type OutputShapes<Outputs, Kind extends RunKind> =
  true extends IsUnion<Kind>
    ? { [Name in keyof LiteralOutputs<Outputs>]: Values }
    : ShapesIn<LiteralOutputs<Outputs>, Kind> extends infer Shapes
      ? {
          [Name in keyof Shapes]: Name extends keyof Outputs
            ? true extends IsUnion<Outputs[Name]> | (string extends keyof Outputs ? IsFormula<Outputs[Name]> : false)
              ? Values
              : Shapes[Name]
            : Shapes[Name];
        }
      : never;

type IsFormula<Output> = Output extends { formula: Formula } ? true : false;
