// Times mindlin beside its peers, checks that the answers agree, and prints the ratios.
// Usage: npm run bench -- [--runs N] [GROUP]...
import assert from "node:assert";
import { parseArgs } from "node:util";
import { boundaryElements } from "./boundary-elements.js";
import { crystals } from "./crystals.js";
import { bestOf, node, ours, python, requireAgreement, succeeds } from "./measure.js";
import { dogBone, shearedCube } from "./thermoplastic.js";
import { micropolar } from "./micropolar.js";
import { robustness } from "./robustness.js";

const options = { runs: { type: "string", default: "3" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const runs = Number(values.runs);

const shown = (value) => Number(value.toPrecision(3));

function row(work, measured, other, unit, aim = "") {
  const figures = `${shown(measured)} / ${shown(other)} ${unit}`;
  console.log(`${work.padEnd(52)}${figures.padEnd(26)}${(measured / other).toFixed(2).padStart(6)}  ${aim}`);
}

function phases({ stats }) {
  const spent = Object.entries(stats.seconds).map(([phase, seconds]) => `${phase} ${seconds.toFixed(2)}`);
  const rate = (stats.factorisations * stats.factorOperations) / stats.seconds.factorisation / 1e9;
  console.log(`  ${stats.unknowns} unknowns, factorised at ${shown(rate)} GFlop/s; seconds: ${spent.join(", ")}`);
}

/** A block, and whatever else is to be timed in turn with it. */
function block(dimension, cells, aim, others) {
  const name = `${dimension}D block`;
  const solvers = succeeds(python("-c", "import dolfinx")) ? ["mumps", "cholmod"] : [];
  const peers = solvers.map((solver) => [solver, python("fenicsx.py", dimension, cells, solver)]);
  const best = bestOf(runs, { mindlin: ours(`block-${dimension}d.yaml`), ...Object.fromEntries(peers), ...others });
  const { mindlin, mumps, cholmod } = best;
  if (solvers.length === 0) console.log(`${name}: FEniCSx is not installed`);
  else {
    for (const peer of [mumps, cholmod]) requireAgreement(name, mindlin.compliance, peer.compliance, 1e-8);
    const [faster, solver] = mumps.seconds < cholmod.seconds ? [mumps, "MUMPS"] : [cholmod, "CHOLMOD"];
    row(`${name}, time / FEniCSx with ${solver}`, mindlin.seconds, faster.seconds, "s", `at most ${aim}`);
    row(
      `${name}, memory / FEniCSx`,
      mindlin.bytes / 1e9,
      Math.min(mumps.bytes, cholmod.bytes) / 1e9,
      "GB",
      "at most 0.75",
    );
    row(
      `${name}, factor entries / CHOLMOD`,
      mindlin.stats.factorEntries / 1e6,
      cholmod.factorEntries / 1e6,
      "M",
      "at most 1.1",
    );
    row(
      `${name}, operations / CHOLMOD`,
      mindlin.stats.factorOperations / 1e9,
      cholmod.factorOperations / 1e9,
      "G",
      "at most 1.1",
    );
  }
  phases(mindlin);
  return best;
}

const GROUPS = {
  "2d"() {
    const { mindlin, hole } = block(2, 128, 0.7, { hole: ours("hole.yaml") });
    requireAgreement("hole", hole.concentration, 2.335597, 2e-3);
    row("strain gradient hole / 2D block", hole.seconds, mindlin.seconds, "s", "at most 2");
    phases(hole);
  },
  "3d"() {
    const { mindlin, shared } = block(3, 12, 1, { shared: ours("block-3d.yaml", 2) });
    requireAgreement("two threads", shared.compliance, mindlin.compliance, 0);
    row("3D block, one thread / two", mindlin.seconds, shared.seconds, "s", "at least 1.5");
    const { peak } = bestOf(runs, { peak: node("peak.js") }, ({ operationsPerSecond }) => -operationsPerSecond);
    const rate = mindlin.stats.factorOperations / mindlin.stats.seconds.factorisation;
    row(
      "3D block, factorisation / peak of the product",
      rate / 1e9,
      peak.operationsPerSecond / 1e9,
      "GFlop/s",
      "at least 0.7",
    );
  },
  newton() {
    const { mindlin } = bestOf(runs, { mindlin: ours("../examples/composite.yaml", 1, { fine: 3 }) });
    const { iterations, factorisations, seconds } = mindlin.stats;
    const iteration = seconds.total / iterations;
    const factorisation = seconds.factorisation / factorisations;
    row("composite, Newton iteration / factorisation", 1e3 * iteration, 1e3 * factorisation, "ms", "at most 2");
    phases(mindlin);
  },
  robustness: () => robustness(200),
  mathjs() {
    const { mindlin, peer } = bestOf(runs, { mindlin: node("mathjs.js"), peer: node("mathjs.js", "mathjs") });
    requireAgreement("Poisson", mindlin.mean, peer.mean, 1e-10);
    row("10,000 unknowns, solve / sparse LU of mathjs", mindlin.seconds, peer.seconds, "s");
  },
  cold() {
    const commands = { mindlin: node("cold.js"), empty: node("-e", "0") };
    const { mindlin, empty } = bestOf(5 * runs, commands, ({ lifetime }) => lifetime);
    row(
      "new process, 1,000 unknowns / node -e 0",
      1e3 * mindlin.lifetime,
      1e3 * empty.lifetime,
      "ms",
      "at most 150 ms more",
    );
    phases(mindlin);
  },
  steps() {
    const { mindlin } = bestOf(1, { mindlin: ours("tension-shear.yaml") });
    // The tolerance of the reference case. The shear is 1.6 % low on these cells, and 0.4 % on halved ones.
    for (const [name, value] of Object.entries(mindlin.expected)) requireAgreement(name, mindlin[name], value, 0.02);
    console.log(
      `tension and shear: ${mindlin.stats.steps} steps and ${mindlin.stats.iterations} iterations in ${shown(mindlin.seconds)} s`,
    );
    const { long } = bestOf(1, { long: node("--expose-gc", "steps.js") });
    console.log(`composite, MB in use at every 200th of 1000 steps: ${long.megabytes.join(", ")}`);
  },
  waves() {
    for (const [cells, steps] of [
      [8, 20_000],
      [64, 300],
    ]) {
      const { mindlin } = bestOf(runs, { mindlin: node("waves.js", cells, steps) });
      row(
        `time step, ${mindlin.unknowns} unknowns / its product and solves`,
        1e3 * mindlin.seconds,
        1e3 * mindlin.algebra,
        "ms",
        "little more than 1",
      );
      console.log(`  the kernel's memory grew by ${mindlin.growth} bytes in ${steps} steps`);
    }
  },
  bands() {
    const { mindlin, shared } = bestOf(runs, { mindlin: node("bands.js", 1), shared: node("bands.js", 2) });
    const { peer } = bestOf(runs, { peer: python("bands.py", JSON.stringify(mindlin.waveVectors)) });
    for (const [k, frequencies] of mindlin.frequencies.entries()) {
      frequencies.forEach((value, band) => {
        if (value > 0) requireAgreement("bands", value, peer.frequencies[k][band], 1e-7);
        if (value !== shared.frequencies[k][band]) throw new Error("two threads give other bands");
      });
    }
    row("band diagram, time / SciPy's ARPACK", mindlin.seconds, peer.seconds, "s");
    row("band diagram, one thread / two", mindlin.seconds, shared.seconds, "s");
    phases(mindlin);
  },
  /** Minutes. */
  "two-scale"() {
    const { resolved } = bestOf(1, { resolved: node("two-scale.js", 0, 1) });
    const errorOf = (result, key) =>
      shown((100 * Math.hypot(...result[key].map((u, k) => u - resolved[key][k]))) / Math.hypot(...resolved[key]));
    let finer = { seconds: resolved.seconds, error: 0 };
    for (const [elements, saved] of [
      [56, 18],
      [28, 57],
      [16, 76],
    ]) {
      const { mindlin } = bestOf(1, { mindlin: node("two-scale.js", elements, 1) });
      row(
        `1120 cells on ${elements} elements / resolved`,
        mindlin.seconds,
        resolved.seconds,
        "s",
        `the paper: 0.${100 - saved}`,
      );
      console.log(`  errors: ${errorOf(mindlin, "inTime")} % in time, ${errorOf(mindlin, "inSpace")} % in space`);
      const error = errorOf(mindlin, "inTime");
      assert(mindlin.seconds < finer.seconds && error > finer.error, "fewer elements must cost less, and err more");
      finer = { seconds: mindlin.seconds, error };
    }
    const { mindlin, shared } = bestOf(runs, {
      mindlin: node("two-scale.js", 56, 1, 0.1),
      shared: node("two-scale.js", 56, 2, 0.1),
    });
    requireAgreement("two threads", shared.inTime.at(-1), mindlin.inTime.at(-1), 0);
    row("168 unit cells, one thread / two", mindlin.seconds, shared.seconds, "s");
  },
  "boundary-elements": boundaryElements,
  grains: () => import("./grains.js"),
  /** Minutes. */
  "large-shear-band": () => import("./shear-band.js"),
  crystals: () => crystals(row, phases, [8, 12, 20]),
  /** Minutes. */
  "large-crystals": () => crystals(row, phases, [32], true),
  async thermoplastic() {
    await shearedCube(phases, 8, 3);
    await dogBone(phases, 1, 2);
  },
  /** The sizes of the paper. Hours. */
  async "large-thermoplastic"() {
    await shearedCube(phases, 35, 10);
    await dogBone(phases, 0.16, 6);
  },
  "large-micropolar": () => micropolar(20),
  /** Minutes, and 6 GB of memory. */
  large() {
    for (const [file, sizes] of [
      ["block-2d.yaml", [128, 256, 408]],
      ["block-3d.yaml", [12, 16, 20]],
    ]) {
      for (const cells of sizes) {
        const { mindlin } = bestOf(1, { mindlin: ours(file, 1, { cells }) });
        const factor = `${shown(mindlin.stats.factorEntries / 1e6)} M entries, ${shown(mindlin.stats.factorOperations / 1e9)} GFlop`;
        console.log(
          `${file}, ${cells} cells a side: compliance ${mindlin.compliance}, ${factor}, ${shown(mindlin.bytes / 1e9)} GB`,
        );
        phases(mindlin);
      }
    }
  },
};

const chosen = positionals.length > 0 ? positionals : Object.keys(GROUPS).filter((name) => !name.startsWith("large"));
const unknown = chosen.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown) throw new Error(`no group '${unknown}'; there are ${Object.keys(GROUPS).join(", ")}`);
for (const name of chosen) await GROUPS[name]();
