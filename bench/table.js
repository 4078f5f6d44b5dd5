// How the benchmarks print what they find.

export const shown = (value) => Number(value.toPrecision(3));

export function row(work, measured, other, unit, aim = "") {
  const figures = `${shown(measured)} / ${shown(other)} ${unit}`;
  console.log(`${work.padEnd(52)}${figures.padEnd(26)}${(measured / other).toFixed(2).padStart(6)}  ${aim}`);
}

/** Where the time of one of our solves went. */
export function phases({ stats }) {
  const spent = Object.entries(stats.seconds).map(([phase, seconds]) => `${phase} ${seconds.toFixed(2)}`);
  const counts = `${stats.factorisations} factors of ${shown(stats.factorOperations / 1e9)} GFlop`;
  const solver = `${stats.solver}, ${stats.iterations} solutions, ${stats.linearIterations} iterations, ${counts}`;
  console.log(`  ${stats.unknowns} unknowns, ${solver}\n  seconds: ${spent.join(", ")}`);
}
