// From the `conditions` of a problem to constraints and loads.
import { InputError, type Path, within } from "../../base/errors.js";
import { requireOffAxis } from "../../model/conditions/axis.js";
import type { Assignment, Conditions, Slot } from "../../model/conditions/conditions.js";
import { generalisedOf } from "../../model/conditions/generalised.js";
import { hold, microhard } from "../../model/conditions/holds.js";
import { type Load, loadCells, loadFaces, loadNodes, loadPoint } from "../../model/conditions/loads.js";
import { microfree, microtied } from "../../model/conditions/micro-faces.js";
import { periodic } from "../../model/conditions/periodic.js";
import { slope } from "../../model/conditions/slopes.js";
import { isSmooth } from "../../model/conditions/smoothness.js";
import { StressRatio } from "../../model/conditions/stress-ratio.js";
import { clamp, fix, symmetry } from "../../model/conditions/supports.js";
import { equation, tie } from "../../model/conditions/ties.js";
import type { Where } from "../../model/spaces/selection.js";
import type { NodalUnknown } from "../../model/spaces/unknowns.js";
import { normal, position } from "../../symbolic/place.js";
import { type Scalar, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { dot } from "../../symbolic/tensor.js";
import { isEven } from "../../theory/components.js";
import { DISPLACEMENT, isFlux } from "../../theory/fields.js";
import { ComponentReader, readStress } from "../input/components.js";
import type { ParameterScope, Variation } from "../input/parameters.js";
import type { Condition, FieldValue } from "../schema/problem.js";
import { applyToGeneralised } from "./generalised.js";

/** When a condition applies: in the steps that end after `from`, and no later than `until`. */
export function windowOf(input: Condition, path: Path, numbers: ParameterScope): { from: number; until: number } {
  const read = (key: "from" | "until", otherwise: number): number => {
    const given = (input as { from?: string | number; until?: string | number })[key];
    return given === undefined ? otherwise : numbers.constant(given, [...path, key]);
  };
  const from = read("from", 0);
  const until = read("until", Infinity);
  if (from >= 0 && until > from) return { from, until };
  throw new InputError("invalid-value", "a condition needs 0 <= from < until", path);
}

export const isImpulse = (input: Condition): boolean => "impulse" in input && input.impulse === true;

export function applyCondition(conditions: Conditions, input: Condition, path: Path, numbers: ParameterScope): void {
  const apply = (): void => within(path, () => new ConditionReader(conditions, numbers, path).apply(input));
  if (isImpulse(input)) conditions.addImpulses(apply);
  else apply();
}

class ConditionReader {
  private readonly fields: ComponentReader<NodalUnknown>;

  constructor(
    private readonly conditions: Conditions,
    private readonly numbers: ParameterScope,
    private readonly path: Path,
  ) {
    this.fields = new ComponentReader(conditions.model.unknowns.nodal, "nodal field", numbers);
  }

  apply(input: Condition): void {
    const { conditions, numbers, path } = this;
    const where = (): Where => numbers.where("where" in input ? input.where : undefined, this.at("where"));
    if ((input.type === "microhard" || input.type === "clamp") && (input.from ?? input.until) !== undefined) {
      const flux = [...conditions.model.unknowns.nodal.values()].find(isFlux);
      if (flux)
        throw new InputError("invalid-value", `with the flux '${flux.name}' this must last the whole run`, path);
    }
    if (conditions.model.axis.size > 0) this.checkAxis(input);
    const generalised = generalisedOf(conditions.model);
    if (generalised && applyToGeneralised(conditions, generalised, input, path, numbers)) return;
    switch (input.type) {
      case "fix":
        if (Object.keys(input.values).length === 0)
          throw new InputError("invalid-value", "name a field, as in { u.x: 0 }", this.at("values"));
        return fix(conditions, where(), this.assignments(input.values, "values", "face"));
      case "clamp":
        return clamp(conditions, where(), this.assignments(input.values ?? {}, "values", "face"));
      case "slope":
        return slope(conditions, where(), this.fields.assignments(input.values, this.at("values"), "face"), path);
      case "symmetry":
        return symmetry(conditions, where());
      case "microhard":
        return microhard(conditions, where());
      case "microfree":
        return microfree(conditions, where());
      case "microtied":
        return microtied(conditions, where());
      case "hold":
        return hold(conditions, where(), this.slots(input.components));
      case "periodic": {
        const [from, to] = input.between.map((own, i) => numbers.where(own, this.at("between", i)));
        return periodic(conditions, [from, to], this.assignments(input.jump ?? {}, "jump", "time"));
      }
      case "tie":
        return tie(conditions, where(), this.slots(input.components));
      case "equation":
        return this.equation(input);
      case "traction":
        return void loadFaces(conditions, where(), this.load(input, "face"));
      case "stress": {
        const field = this.fields.variable(DISPLACEMENT, path);
        const traction = dot(readStress(input.value, path, numbers), normal);
        return void loadFaces(conditions, where(), {
          field,
          values: field.components.map(({ indices }) => traction.at(...indices)),
        });
      }
      case "pressure": {
        const field = this.fields.variable(DISPLACEMENT, path);
        const pressure = numbers.expression(input.value, this.at("value"), "face");
        const values = field.components.map(({ indices }) => normal.at(...indices).times(pressure.negated()));
        return void loadFaces(conditions, where(), { field, values, pressure: input.impulse ? undefined : pressure });
      }
      case "stress-ratio": {
        const u = this.fields.variable(DISPLACEMENT, path);
        const held = numbers.where(input.of, this.at("of"));
        return void conditions.stateDependent.push(
          new StressRatio(conditions, u, [where(), held], this.ofTime(input.value)),
        );
      }
      case "double-traction":
        return this.doubleTraction(input, where());
      case "body-force":
        return loadCells(conditions, where(), this.load(input, "time"));
      case "point-force":
        if (!input.at === !input.where) throw new InputError("invalid-value", "give either 'at' or 'where'", path);
        if (input.at)
          return loadPoint(conditions, numbers.point(input.at, this.at("at")), this.load(input, "time"), path);
        return loadNodes(conditions, where(), this.load(input, "time"));
      // These are part of the model, and last for the whole run.
      case "point-mass":
      case "split":
      case "surface":
        return;
    }
  }

  /** Only what is true of the axis anyway may be said of it: a mirror, or a zero for what a mirror negates. */
  private checkAxis(input: Condition): void {
    if (input.type === "symmetry" || input.type === "microfree") return;
    const isOdd = ({ field, component }: Slot): boolean =>
      !isEven(field.declaration, field.components[component].indices, 0);
    const isPlain = !generalisedOf(this.conditions.model);
    if (input.type === "fix" && isPlain && this.assignments(input.values, "values", "face").every(isOdd)) return;
    for (const [key, place] of Object.entries(input).filter(([key]) => key === "where" || key === "of"))
      if (place) requireOffAxis(this.conditions.model, this.numbers.where(place, this.at(key)));
  }

  private at(...keys: Path): Path {
    return [...this.path, ...keys];
  }

  private equation(input: Extract<Condition, { type: "equation" }>): void {
    const terms = input.terms.map(({ component, at, factor = 1 }, i) => {
      const path = this.at("terms", i);
      const [slot, ...more] = this.fields.slots(component, [...path, "component"]);
      if (more.length > 0)
        throw new InputError("invalid-value", "name one component, as in u.x", [...path, "component"]);
      return {
        ...slot,
        path,
        at: this.numbers.point(at, [...path, "at"]),
        factor: this.numbers.constant(factor, [...path, "factor"]),
      };
    });
    equation(this.conditions, terms, this.ofTime(input.value ?? 0), this.path);
  }

  private ofTime(input: string | number): Scalar {
    const value = this.numbers.expression(input, this.at("value"), "time");
    if (position.entries.some((x) => symbolsOf([value]).has(x))) {
      throw new InputError("invalid-value", "this may depend on t, but not on the position", this.at("value"));
    }
    return value;
  }

  /** r does work on the normal derivative of u: r_i n_j on the auxiliary gradient's entry ij. */
  private doubleTraction({ value }: { value: FieldValue }, where: Where): void {
    const r = this.load({ value }, "face");
    const field = this.conditions.gradientOf(r.field);
    if (!field && !isSmooth(r.field)) {
      const advice = "to load a rotation or a micro-distortion, give a traction with 'field'";
      throw new InputError(
        "invalid-value",
        `a double traction needs a material with a strain gradient energy; ${advice}`,
        this.path,
      );
    }
    const load = field
      ? { field, values: field.components.map(({ indices: [i, j] }) => (r.values[i] ?? ZERO).times(normal.at(j))) }
      : { ...r, isDouble: true };
    for (const side of loadFaces(this.conditions, where, load)) this.conditions.layered.add(side);
  }

  private slots(names: readonly string[]): Slot[] {
    return names.flatMap((name, i) => this.fields.slots(name, this.at("components", i)));
  }

  /** A field that follows another takes its values too, unless it is named. */
  private assignments(values: Record<string, FieldValue>, key: string, variation: Variation): Assignment[] {
    const given = this.fields.assignments(values, this.at(key), variation);
    const named = Object.keys(values).map((name) => name.split(".")[0]);
    const others = [...this.conditions.model.unknowns.nodal.values()].filter(({ name }) => !named.includes(name));
    const implied = others.flatMap((field) =>
      given.flatMap((own) =>
        own.field.name === field.declaration.follows ? [{ ...own, field, isImplied: true }] : [],
      ),
    );
    return [...given, ...implied];
  }

  private load(
    { field: name = DISPLACEMENT, value }: { field?: string; value: FieldValue },
    variation: Variation,
  ): Load {
    const slots = this.fields.slots(name, this.at("field"));
    const given = this.fields.spread(slots, value, this.at("value"), variation);
    const { field } = slots[0];
    return {
      field,
      values: field.components.map((_, c) => given.find(({ component }) => component === c)?.value ?? ZERO),
    };
  }
}
