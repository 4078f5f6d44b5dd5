// The tensors of a cell as plain data, and as the constants of a material.
import { InputError, type Path } from "../../base/errors.js";
import { loadCases } from "../../solvers/homogenization/load-cases.js";
import { dimensionOf, GEOMETRIES, type Geometry, lawGeometry } from "../../theory/geometry.js";
import { object } from "../../theory/schema.js";
import * as z from "../../theory/zod.js";

const numbers = z.array(z.number());
const matrix = z.array(numbers);
const labels = z.array(z.string());

const window = object({
  min: numbers.describe("The least corner of its box"),
  max: numbers.describe("The greatest corner"),
  centre: numbers.describe("The point that gradients are measured from"),
  volume: z.number().describe("With the voids"),
  solid: z.number().describe("The share of the volume that is solid"),
});

export const homogenizedSchema = object({
  format: z.literal(1).describe("The version of this format"),
  geometry: z.enum(GEOMETRIES).describe("Of the cell"),
  scheme: z.string().optional().describe("The one that gave the tensors"),
  window: window.optional().describe("What was averaged over"),
  strains: labels.describe("The entries of e, in the energy e.C e / 2 + e.M k + k.G k / 2"),
  C: matrix.describe("The stiffness"),
  lateral: matrix.optional().describe("Further rows of C, for the normal stresses across the plane or the line"),
  gradients: labels.optional().describe("The entries of k"),
  M: matrix.optional().describe("The coupling of the strain and its gradient"),
  G: matrix.optional().describe("The gradient stiffness"),
  density: z.number().optional().describe("The mean mass per volume"),
});

/** What a cell is to a part that is made of many. */
export type Homogenized = z.input<typeof homogenizedSchema>;

/** What the Bloch modes of a 1D cell make of it: the parameters of a continuum of many fields. */
export interface Continuum extends Record<"C" | "S" | "Q" | "R" | "Z", number[][]> {
  period: number;
  functions: { at: number[]; values: number[][]; degree: number };
}

/** Of C times the window's size or its square: entries of M and G that are rounding. */
const ROUNDING = 1e-12;

/** The parameters `C`, `gradient` and `density`, for a cell that is `scale` times as large. */
export function constantsOf(cell: Homogenized, geometry: Geometry, scale: number, path: Path): Record<string, unknown> {
  const refuse = (reason: string, ...keys: Path): never => {
    throw new InputError("invalid-value", reason, [...path, ...keys]);
  };
  if (cell.geometry !== lawGeometry(geometry) && cell.geometry !== "3d")
    refuse(`this cell is ${cell.geometry}, so it cannot make a ${geometry} part`);
  const known = loadCases(dimensionOf(cell.geometry));
  const [strains, gradients] = (["strains", "gradients"] as const).map((key) => {
    const wanted = known[key].map(({ name, axes }) => (axes[0] === axes[1] ? name : `2 ${name}`));
    const given = key === "gradients" && !cell.G ? [] : (cell[key] ?? []);
    if ((key === "strains" || cell.G) && given.toSorted().join() !== wanted.toSorted().join())
      refuse(`list ${wanted.join("; ")}, in any order`, key);
    return given.map((label) => label.replace(/2 |,/g, ""));
  });
  const across = ["yy", "zz"].filter((name) => !strains.includes(name));
  const shapes = {
    C: [strains, strains],
    M: [strains, gradients],
    G: [gradients, gradients],
    lateral: [across, strains],
  };
  for (const [key, [rows, columns]] of Object.entries(shapes)) {
    const matrix = cell[key as keyof typeof shapes];
    if (matrix && (matrix.length !== rows.length || matrix.some(({ length }) => length !== columns.length)))
      refuse(`expected ${rows.length} rows of ${columns.length} numbers`, key);
  }
  const stiffest = Math.max(...cell.C.flat());
  const size = Math.max(0, ...(cell.window?.max.map((x, i) => x - cell.window!.min[i]) ?? []));
  const components = (matrix: number[][] = [], rows: string[], power: number): Record<string, number> => {
    const [floor, factor] = power === 1 ? [size, scale] : [size * size, scale * scale];
    const entries = matrix.flatMap((row, a) =>
      row.flatMap((value, b) => {
        if (power === 2 && Math.abs(value - matrix[b][a]) > 1e-6 * Math.sqrt(Math.abs(matrix[a][a] * matrix[b][b])))
          refuse("this must be symmetric", "G", a, b);
        return Math.abs(value) > ROUNDING * stiffest * floor && (power === 1 || b >= a)
          ? [[rows[a] + gradients[b], factor * value]]
          : [];
      }),
    );
    return Object.fromEntries(entries);
  };
  return {
    C: fullStiffness([...strains, ...across], [...cell.C, ...(cell.lateral ?? [])], stiffest),
    gradient: cell.G && { form: "II", G: components(cell.G, gradients, 2), M: components(cell.M, strains, 1) },
    density: cell.density,
  };
}

/** The 6 x 6 matrix. Strains that the cell's geometry lacks play no part, and get any stiffness on the diagonal. */
function fullStiffness(names: readonly string[], rows: readonly number[][], stiffest: number): number[][] {
  const order = ["xx", "yy", "zz", "yz", "xz", "xy"].map((name) => names.indexOf(name));
  const shear = rows[names.indexOf("xy")]?.[names.indexOf("xy")] ?? stiffest;
  return order.map((a, i) =>
    order.map((b, j) => rows[a]?.[b] ?? rows[b]?.[a] ?? (i !== j ? 0 : i < 3 ? stiffest : shear)),
  );
}
