// Times mindlin beside its peers, checks that the answers agree, and prints the ratios.
// Usage: npm run bench -- [--runs N] [GROUP]...
import assert from "node:assert";
import { parseArgs } from "node:util";
import * as blocks from "./blocks.js";
import { boundaryElements } from "./boundary-elements.js";
import { crystals } from "./crystals.js";
import * as iterative from "./iterative.js";
import { bestOf, node, ours, python, requireAgreement } from "./measure.js";
import { phases, row, shown } from "./table.js";
import { dogBone, shearedCube } from "./thermoplastic.js";
import { micropolar } from "./micropolar.js";
import { prepared } from "./prepared.js";
import { robustness } from "./robustness.js";

const options = { runs: { type: "string", default: "3" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const runs = Number(values.runs);

const GROUPS = {
  "2d": () => blocks.block2d(runs),
  "3d": () => blocks.block3d(runs),
  elastic: () => blocks.elastic(runs),
  tetrahedra: () => blocks.tetrahedra(runs),
  newton: () => iterative.composite(runs),
  prepared: () => prepared(row),
  gyroid: iterative.gyroid,
  iterations: iterative.iterations,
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
  /** Minutes, and 8 GB of memory for FEniCSx. */
  "large-3d": () => blocks.largeBlock3d(runs),
  "large-elastic": () => blocks.largeElastic(runs),
  "large-cavity": () => iterative.besideDirect(runs, "cavity", "cavity.yaml", {}, "opening", 0.33),
  "large-grains": () => iterative.besideDirect(runs, "8 grains", "eight-grains.yaml", { cells: 32 }, "stress", 0.2),
};

const chosen = positionals.length > 0 ? positionals : Object.keys(GROUPS).filter((name) => !name.startsWith("large"));
const unknown = chosen.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown) throw new Error(`no group '${unknown}'; there are ${Object.keys(GROUPS).join(", ")}`);
for (const name of chosen) await GROUPS[name]();
