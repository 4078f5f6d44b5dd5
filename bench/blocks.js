// Clamped blocks under their own weight, beside the fastest solver of FEniCSx.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bestOf, node, ours, python, requireAgreement, succeeds } from "./measure.js";
import { phases, row } from "./table.js";

/** `peer` is the theory, the dimension and the mesh for fenicsx.py, and `solvers` are those that have a chance. */
function beside(runs, name, { mindlin, peer, solvers, aim, others }) {
  const isInstalled = succeeds(python("-c", "import dolfinx"));
  const peers = isInstalled ? solvers.map((solver) => [solver, python("fenicsx.py", ...peer, solver)]) : [];
  const best = bestOf(runs, { mindlin, ...Object.fromEntries(peers), ...others });
  if (isInstalled) {
    for (const solver of solvers) requireAgreement(name, best.mindlin.compliance, best[solver].compliance, 1e-7);
    const fastest = solvers.reduce((a, b) => (best[b].seconds < best[a].seconds ? b : a));
    const leanest = Math.min(...solvers.map((solver) => best[solver].bytes));
    row(`${name}, time / FEniCSx with ${fastest}`, best.mindlin.seconds, best[fastest].seconds, "s", `at most ${aim}`);
    row(`${name}, memory / FEniCSx`, best.mindlin.bytes / 1e9, leanest / 1e9, "GB", "at most 1");
  } else console.log(`${name}: FEniCSx is not installed`);
  phases(best.mindlin);
  return best;
}

function twoThreads(name, one, two) {
  requireAgreement(name, two.compliance, one.compliance, 0);
  row(`${name}, one thread / two`, one.seconds, two.seconds, "s", "at least 1.7");
  phases(two);
}

export function block2d(runs) {
  const { mindlin, hole } = beside(runs, "2D block", {
    mindlin: ours("block-2d.yaml"),
    peer: ["micromorphic", 2, 128],
    solvers: ["mumps", "cholmod"],
    aim: 0.5,
    others: { hole: ours("hole.yaml") },
  });
  requireAgreement("hole", hole.concentration, 2.335597, 2e-3);
  row("strain gradient hole / 2D block", hole.seconds, mindlin.seconds, "s");
  phases(hole);
}

export function block3d(runs) {
  const direct = (threads) => ours("block-3d.yaml", threads, {}, { solver: "direct" });
  const best = beside(runs, "3D block", {
    mindlin: ours("block-3d.yaml"),
    peer: ["micromorphic", 3, 12],
    solvers: ["mumps", "cholmod"],
    aim: 0.3,
    others: { direct: direct(1), sharedDirect: direct(2) },
  });
  phases(best.direct);
  const { peak } = bestOf(runs, { peak: node("peak.js") }, ({ operationsPerSecond }) => -operationsPerSecond);
  const { factorOperations, seconds } = best.direct.stats;
  row(
    "3D block, factorisation / peak of the product",
    factorOperations / seconds.factorisation / 1e9,
    peak.operationsPerSecond / 1e9,
    "GFlop/s",
  );
  twoThreads("3D block, direct", best.direct, best.sharedDirect);
}

export function largeBlock3d(runs) {
  const mindlin = ours("block-3d.yaml", 1, { cells: 20 });
  beside(runs, "large 3D block", { mindlin, peer: ["micromorphic", 3, 20], solvers: ["gamg"], aim: 0.15 });
}

export function elastic(runs) {
  const { mindlin, shared } = beside(runs, "elasticity", {
    mindlin: ours("elastic-3d.yaml"),
    peer: ["elasticity", 3, 24],
    solvers: ["gamg", "hypre"],
    aim: 0.33,
    others: { shared: ours("elastic-3d.yaml", 2) },
  });
  twoThreads("elasticity", mindlin, shared);
}

export function largeElastic(runs) {
  const { small, large } = bestOf(runs, {
    small: ours("elastic-3d.yaml"),
    large: ours("elastic-3d.yaml", 1, { cells: 43 }),
  });
  const [each, eachBefore] = [large, small].map(({ seconds, stats }) => (1e6 * seconds) / stats.unknowns);
  row("elasticity, time per unknown at 43 / 24 cells", each, eachBefore, "µs", "at most 1.3");
  row("elasticity at 43 cells, memory / 4 GiB", large.bytes / 2 ** 30, 4, "GiB", "at most 1");
  phases(large);
}

export function tetrahedra(runs) {
  const gmsh = process.env.GMSH ?? "gmsh";
  if (!succeeds([gmsh, "--version"])) return console.log("tetrahedra: Gmsh is not installed");
  const folder = mkdtempSync(join(tmpdir(), "mindlin-bench-"));
  const [script, file] = ["cube.geo", "cube.msh"].map((name) => join(folder, name));
  try {
    const groups = 'Physical Volume("block") = {1}; Physical Surface("xmin") = {1};';
    writeFileSync(
      script,
      `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.038; ${groups}\n`,
    );
    execFileSync(gmsh, ["-3", "-order", "2", "-format", "msh2", script, "-o", file]);
    const mindlin = ours("elastic-3d.yaml", 1, {}, { mesh: { file } });
    beside(runs, "tetrahedra", { mindlin, peer: ["elasticity", 3, file], solvers: ["gamg", "hypre"], aim: 0.5 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
