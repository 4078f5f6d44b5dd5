// Sorts the moduli of a law into the blocks of a cell's matrix.
import type { Doubles, Records, Scope, Struct } from "../../kernel/kernel.js";
import type { Basis } from "../../mesh/basis.js";
import { type Binding, type Sampler, strideOf } from "../grid/sampler.js";
import type { Law } from "./law.js";

/** An entry D_mn of the tangent, with its register. */
export type Modulus = Law["tangent"][number] & { register: number };

/** The integrals of products of shape derivatives that the uniform moduli need, each once. */
class ShapeProducts {
  readonly all: Struct<"ShapeProduct">[] = [];
  private readonly values = new Map<string, Doubles>();

  constructor(
    private readonly scope: Scope,
    private readonly sampler: Sampler,
  ) {}

  of({ row, column }: Modulus): Doubles {
    const { scope, sampler } = this;
    const basisOf = ({ field }: Binding): Basis => sampler.basisOf(field);
    const keyOf = (...factors: Binding[]): string =>
      factors.map((factor) => `${Number(sampler.shapesOf(factor.field))} ${factor.derivative}`).join();
    const known = this.values.get(keyOf(row, column));
    if (known) return known;
    const values = scope.doubles(strideOf(basisOf(row)) * strideOf(basisOf(column)));
    this.all.push(
      scope.struct("ShapeProduct", {
        rows: sampler.shapesOf(row.field),
        m: row.derivative,
        columns: sampler.shapesOf(column.field),
        n: column.derivative,
        values,
        transposeOf: this.values.get(keyOf(column, row)) ?? null,
      }),
    );
    this.values.set(keyOf(row, column), values);
    return values;
  }
}

/** Of a symmetric tangent, the blocks of the lower triangle only. */
export function listCouplings(
  scope: Scope,
  sampler: Sampler,
  moduli: readonly Modulus[],
  isSymmetric: boolean,
): Pick<Records["Tangent"], "couplings" | "products"> {
  const blocks = new Map<string, Modulus[]>();
  // A field may have no functions in cells of some shapes.
  const hasEntries = ({ row, column }: Modulus): boolean =>
    [row, column].every(({ field }) => sampler.basisOf(field).size > 0);
  for (const modulus of moduli.filter(hasEntries).filter(({ isLower }) => isLower || !isSymmetric)) {
    const isAbove = isSymmetric && sampler.firstRow(modulus.row) < sampler.firstRow(modulus.column);
    const entry = isAbove ? { ...modulus, row: modulus.column, column: modulus.row } : modulus;
    const key = `${sampler.firstRow(entry.row)} ${sampler.firstRow(entry.column)}`;
    if (!blocks.has(key)) blocks.set(key, []);
    blocks.get(key)!.push(entry);
  }
  const products = new ShapeProducts(scope, sampler);
  const couplings = [...blocks.values()].map((block) => describeCoupling(scope, sampler, block, products));
  return { couplings: scope.list(couplings), products: scope.list(products.all) };
}

/** Where one D_mn varies, the others of its m join its product at little cost. */
function describeCoupling(
  scope: Scope,
  sampler: Sampler,
  block: readonly Modulus[],
  products: ShapeProducts,
): Struct<"Coupling"> {
  const varyingRows = new Set(block.flatMap(({ row, isUniform }) => (isUniform ? [] : [row.derivative])));
  const varies = ({ row }: Modulus): boolean => varyingRows.has(row.derivative);
  const varying = block.filter(varies).sort((a, b) => a.row.derivative - b.row.derivative);
  const uniform = block
    .filter((modulus) => !varies(modulus))
    .map((modulus) => scope.struct("UniformTerm", { product: products.of(modulus), register: modulus.register }));
  return scope.struct("Coupling", {
    row: sampler.channel(block[0].row),
    column: sampler.channel(block[0].column),
    uniform: scope.list(uniform),
    count: varying.length,
    entries: scope.ints(varying.flatMap(({ row, column, register }) => [row.derivative, column.derivative, register])),
  });
}
