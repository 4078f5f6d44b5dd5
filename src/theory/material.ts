// A theory with one material's parameters.
import { InputError, MindlinError, type Path, placed, within } from "../base/errors.js";
import { listed } from "../base/wording.js";
import { substitute } from "../symbolic/derivative.js";
import { ONE, scalar, type Scalar, symbol, ZERO } from "../symbolic/scalar.js";
import { Tensor } from "../symbolic/tensor.js";
import type { Theory } from "./define.js";
import { addBoundQuantities, addMotionQuantities, type RateLaws, traceRateLaws } from "./dynamics.js";
import { GEOMETRIES, type Geometry, lawGeometry } from "./geometry.js";
import type { Motion, PronyTerm } from "./motion.js";
import { type Curve, group, type Parameters, type Reader } from "./parameters.js";
import { type Formula, validate } from "./schema.js";
import { disassemble, type SymbolicField, symbolicFields, symbolicHistory } from "./symbols.js";
import {
  declared,
  isFiniteStrain,
  lacksDissipativeStress,
  type PointLaw,
  regularisationOf,
  traceCautions,
  traceLaw,
  traceQuantities,
} from "./trace.js";

export type { SymbolicField };

/** A condition on parameters that vary in space, to be checked on the mesh. */
export interface Requirement {
  holds: Scalar;
  shown: Scalar;
  message(value: string): string;
  path: Path;
}

/** What reading some parameters leaves to be checked or said. */
export interface Notes {
  path: Path;
  requirements: Requirement[];
  /** Warnings, each with its place. */
  cautions: string[];
}

export interface Material extends PointLaw, RateLaws, Notes {
  /** Rayleigh's factors on the mass and the stiffness. */
  rayleigh: Motion["damping"];
  relaxation: PronyTerm[];
  theory: Theory;
  isFiniteStrain: boolean;
  /** Whether it was traced for a body of revolution. */
  isRevolved: boolean;
  parameters: Record<string, unknown>;
  fields: SymbolicField[];
  /** Fields of the theory that these parameters do without. */
  omitted: string[];
  /** Like the quantities, in terms of the fields and the stored history. */
  energy: Scalar;
  quantities: Map<string, Scalar | Tensor>;
  /** Warnings, each with a condition on the same. */
  stateCautions: Map<string, Scalar>;
  /** The components that fields and history start from, where that is not zero. */
  initial: Map<string, Scalar[]>;
  layerWidths: Scalar[];
  constants: Map<string, Scalar | Scalar[]>;
}

export type Surface = PointLaw & RateLaws & Notes;

/** Parameters as a problem gives them. */
export interface ParameterSource {
  input: Record<string, unknown>;
  path: Path;
  geometry: Geometry;
  /** `variables` are further names that the formula may use. */
  number(input: Formula, path: Path, variables?: ReadonlyMap<string, Scalar>): Scalar;
}

const LACKING_STRESS =
  "stress and totalStress leave out the force of the dissipation; keep that as history, and state them under quantities";

export function traceMaterial(theory: Theory, source: ParameterSource): Material {
  const { definition } = theory;
  const { path, geometry } = source;
  const geometries = definition.geometries ?? ["1d", "plane-strain", "3d"];
  if (!geometries.includes(lawGeometry(geometry))) {
    const forms = GEOMETRIES.filter((form) => geometries.includes(lawGeometry(form)));
    const reason = `theory '${theory.name}' has no form for ${geometry}; use ${listed(forms, "or")}`;
    throw new InputError("invalid-value", reason, [...path, "theory"]);
  }
  return withParameters(theory, theory.parameters, source, (parameters) => {
    const all = declared(definition.fields, parameters, geometry);
    const fields = symbolicFields(all, geometry);
    const history = symbolicHistory(declared(definition.history, parameters, geometry), geometry);
    const quantities = traceQuantities(definition, parameters, fields, history);
    const energy = quantities.get("energy") as Scalar;
    const rateLaws = traceRateLaws(definition, parameters, fields, true);
    const { damping: rayleigh, relaxation = [] } = parameters as Motion;
    addMotionQuantities(quantities, fields, rateLaws, relaxation.length > 0);
    addBoundQuantities(quantities, fields);
    const starts = definition.initial?.(parameters) ?? {};
    const initial = [...fields, ...history].flatMap((variable) => {
      const value = starts[variable.name];
      return value === undefined
        ? []
        : [[variable.name, disassemble(variable, value instanceof Tensor ? value : scalar(value))] as const];
    });
    const constants = Object.entries(definition.constants?.(parameters) ?? {}).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, Array.isArray(value) ? value.map(scalar) : scalar(value)] as const],
    );
    const law = traceLaw(definition, parameters, fields, history);
    const stateCautions = traceCautions(definition, parameters, fields, history);
    if (lacksDissipativeStress(law, fields, quantities.get("stress"))) stateCautions.set(LACKING_STRESS, ONE);
    return {
      ...law,
      regularisation: regularisationOf(fields),
      theory,
      isFiniteStrain: isFiniteStrain(definition, parameters),
      isRevolved: geometry === "axisymmetric",
      parameters,
      fields,
      omitted: Object.keys(all).filter((name) => !all[name]),
      energy,
      ...rateLaws,
      rayleigh,
      relaxation,
      quantities,
      stateCautions,
      initial: new Map(initial),
      layerWidths: (definition.layerWidths?.(parameters) ?? []).map(scalar).filter((width) => width !== ZERO),
      constants: new Map(constants),
    };
  });
}

/** The law that a material's theory has for its surfaces, if it has one. It sees the material's parameters and its own. */
export function traceSurface(material: Material, source: ParameterSource): Surface | undefined {
  const { surface } = material.theory.definition;
  if (!surface) return undefined;
  return withParameters(material.theory, surface.parameters, source, (surfaceParameters) => {
    const parameters = { ...material.parameters, ...surfaceParameters };
    const history = symbolicHistory(declared(surface.history, parameters, source.geometry), source.geometry);
    const { fields } = material;
    return { ...traceLaw(surface, parameters, fields, history), ...traceRateLaws(surface, parameters, fields, false) };
  });
}

/** A fit reads one theory's parameters many times. */
const groups = new WeakMap<Parameters, ReturnType<typeof group<Parameters>>>();

function withParameters<T>(
  theory: Theory,
  declarations: Parameters,
  source: ParameterSource,
  trace: (parameters: Record<string, unknown>) => T,
): T & Notes {
  const { path } = source;
  const notes: Notes = { path, requirements: [], cautions: [] };
  const all = groups.get(declarations) ?? groups.set(declarations, group(declarations)).get(declarations)!;
  const input = validate(all.schema!, source.input, path);
  try {
    const parameters = all.read(input, readerAt(source, path, notes));
    return { ...notes, ...within(path, () => trace(parameters)) };
  } catch (error) {
    if (error instanceof MindlinError) throw error;
    const reason = `theory '${theory.name}' failed: ${error instanceof Error ? error.message : String(error)}`;
    throw new InputError("invalid-theory", reason, path, { cause: error });
  }
}

/** The functions that problems have given as formulas. */
export const curves = new WeakSet<object>();

export function readerAt(source: Pick<ParameterSource, "geometry" | "number">, path: Path, notes: Notes): Reader {
  const fail = (reason: string): never => {
    throw new InputError("invalid-value", reason, path);
  };
  return {
    geometry: lawGeometry(source.geometry),
    isRevolved: source.geometry === "axisymmetric",
    number: (input) => source.number(input, path),
    curve(input, variable) {
      const argument = symbol(variable);
      const value = source.number(input, path, new Map([[variable, argument]]));
      const curve: Curve = (x) => substitute([value], new Map([[argument, scalar(x)]]))[0];
      curves.add(curve);
      return curve;
    },
    at: (key) => readerAt(source, [...path, key], notes),
    warn: (message) => notes.cautions.push(placed(message, path)),
    fail,
    require(holds, shown, message) {
      if (holds.value === undefined) notes.requirements.push({ holds, shown, message, path });
      else if (holds.value === 0) fail(message(String(Number(shown.value?.toPrecision(12)))));
    },
  };
}
