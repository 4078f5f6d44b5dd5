// The band diagram of bands.yaml on some threads. Prints one line of JSON.
import { readFileSync } from "node:fs";
import { parseProblem, solve } from "../dist/index.js";

const { outputs, spectrum, stats } = await solve(parseProblem(readFileSync("bands.yaml")), {
  threads: Number(process.argv[2]),
});
const { waveVectors } = spectrum;
console.log(JSON.stringify({ seconds: stats.seconds.total, stats, waveVectors, frequencies: outputs.frequencies }));
