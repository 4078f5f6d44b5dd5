// Poisson's equation on 100 x 100 bilinear cells, by mathjs's sparse LU or by mindlin. Prints one line of JSON.
// The time of mathjs is that of the factorisation and solution alone, and that of mindlin includes mesh and assembly.
const CELLS = 100;

async function withMathjs() {
  const { lusolve, slu, SparseMatrix } = await import("mathjs");
  const inner = CELLS - 1;
  const values = [];
  const index = [];
  const ptr = [0];
  for (let node = 0; node < inner ** 2; node++) {
    const i = Math.floor(node / inner);
    const j = node % inner;
    for (let a = Math.max(i - 1, 0); a <= Math.min(i + 1, inner - 1); a++) {
      for (let b = Math.max(j - 1, 0); b <= Math.min(j + 1, inner - 1); b++) {
        index.push(a * inner + b);
        values.push(a === i && b === j ? 8 / 3 : -1 / 3);
      }
    }
    ptr.push(index.length);
  }
  const matrix = SparseMatrix.fromJSON({ values, index, ptr, size: [inner ** 2, inner ** 2], datatype: "number" });
  const start = performance.now();
  const solution = lusolve(slu(matrix, 1, 0.001), new Array(inner ** 2).fill(1 / CELLS ** 2));
  const seconds = (performance.now() - start) / 1000;
  return { mean: solution.toArray().reduce((total, [value]) => total + value, 0) / CELLS ** 2, seconds };
}

async function withMindlin() {
  const { solve } = await import("mindlin");
  const { defineTheory, normSquared, scalar } = await import("mindlin/theory");
  const poisson = defineTheory({
    name: "poisson",
    parameters: {},
    fields: { w: scalar({ order: 1 }) },
    energy: ({ w }) => normSquared(w.grad).times(0.5).minus(w),
  });
  const problem = {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [CELLS, CELLS] },
    materials: [{ theory: "poisson" }],
    conditions: [{ type: "fix", where: "boundary", values: { w: 0 } }],
    outputs: { mean: { mean: "w" } },
  };
  const start = performance.now();
  const { outputs } = await solve(problem, { theories: [poisson], threads: 1 });
  return { ...outputs, seconds: (performance.now() - start) / 1000 };
}

console.log(JSON.stringify(await (process.argv[2] === "mathjs" ? withMathjs() : withMindlin())));
