// Whether a curve begins at the origin. A static run has no record of its unloaded state, so that has to be inferred.
import type { Problem } from "../problem/schema/problem.js";

/** What is zero in an unloaded body. */
const AT_REST = /^(?!.*(yield|flow|critical))((t|u|p|energy)$|.*(strain|stress))/i;
/** Of the first value, how far from zero the line through the first two may pass. */
const NEAR = 0.01;

/** `values` are those of the output `name` at the `times`. In doubt the answer is no. */
export function startsAtZero(name: string, values: number[], times: number[], problem?: Problem): boolean {
  const hasStart = problem?.initial ?? Object.values(problem?.theories ?? {}).find(({ initial }) => initial);
  if (!(times[0] > 0) || hasStart) return false;
  const start = values[0] - (times[0] * (values[1] - values[0])) / (times[1] - times[0]);
  return Math.abs(start) <= NEAR * Math.abs(values[0]) || (problem !== undefined && vanishes(name, problem));
}

function vanishes(name: string, problem: Problem): boolean {
  const { outputs = {}, parameters = {} } = problem;
  if (!Object.hasOwn(outputs, name)) return AT_REST.test(name);
  const output: Record<string, unknown> = outputs[name];
  const formula = ["probe", "mean", "integral", "reaction", "min", "max", "entry", "formula"]
    .map((key) => output[key])
    .find(Boolean);
  const readsOutputs = "formula" in output || "entry" in output;
  const isZero = (word: string): boolean =>
    !Object.hasOwn(parameters, word) && (readsOutputs ? vanishes(word, problem) : AT_REST.test(word));
  const hasZero = (text: string): boolean => (text.match(/(?<![.\w])[a-z]\w*/gi) ?? []).some(isZero);
  const isProduct = (term: string): boolean => {
    const [numerator, ...divisors] = term.split("/");
    return hasZero(numerator) && !divisors.some(hasZero) && !/\^|,|\b(?!mises|norm|abs|tr)\w+\s*\(/.test(term);
  };
  const terms = String(formula ?? "").split(/(?<!\de)[+-]/i);
  return formula !== undefined && terms.filter((term) => term.trim() !== "").every(isProduct);
}
