// A prepared problem under a new load, against a first solve. Run by itself with a name, it times that problem.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseProblem, prepare } from "../dist/index.js";
import { bestOf, node } from "./measure.js";

const ROUNDS = 7;

const block = (...cells) => ({
  parameters: { load: 1, E: 1 },
  geometry: cells.length === 2 ? "plane-strain" : "3d",
  mesh: { generator: "box", size: cells.map(() => 1), cells },
  materials: [{ theory: "elasticity", E: "E", nu: 0.3 }],
  conditions: [
    { type: "clamp", where: "xmin" },
    { type: "traction", where: "xmax", value: cells.map((_, axis) => (axis === 1 ? "load" : 0)) },
  ],
  outputs: { tip: { probe: "u.y", at: cells.map(() => 1) } },
});

/** Each with a constant of its material. */
const PROBLEMS = {
  "2D block": () => [block(25, 26), "E"],
  "large 2D block": () => [block(120, 120), "E"],
  "3D block": () => [block(6, 6, 5), "E"],
  "large 3D block": () => [block(10, 10, 10), "E"],
  hole: () => [parseProblem(readFileSync(new URL("../examples/hole.yaml", import.meta.url))), "length"],
};

/** The shortest times. `cold` is the first solve of the process, and `first` that of a problem once the code is compiled. */
async function measure(problem, constant) {
  const times = { first: [], seconds: [], constant: [] };
  let unknowns;
  for (let round = 0; round < ROUNDS; round++) {
    const prepared = await prepare(problem, { threads: 1 });
    const time = async (parameters) => {
      const start = performance.now();
      unknowns = (await prepared.solve({ parameters })).stats.unknowns;
      return (performance.now() - start) / 1000;
    };
    times.first.push(await time({}));
    for (const load of [2, 3, 4]) times.seconds.push(await time({ load }));
    times.constant.push(await time({ [constant]: 0.7 }));
  }
  const shortest = Object.entries(times).map(([name, all]) => [name, Math.min(...all)]);
  return { ...Object.fromEntries(shortest), cold: times.first[0], unknowns };
}

/** `row` prints a comparison. */
export function prepared(row) {
  for (const name of Object.keys(PROBLEMS)) {
    const { first, seconds, constant, cold, unknowns } = bestOf(1, { times: node("prepared.js", name) }).times;
    row(`${name}, ${unknowns} unknowns: new load / first solve`, seconds, first, "s", "at most 0.15");
    const ofCold = `${(seconds / cold).toFixed(2)} of the first solve of a process`;
    console.log(`  ${ofCold}; with a new constant, ${(constant / first).toFixed(2)} of the first solve`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(JSON.stringify(await measure(...PROBLEMS[process.argv[2]]())));
