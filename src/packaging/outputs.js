// What the package ships beside its bundles, and is made from them.
import { copyFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, format: "esm", target: "es2022", logLevel: "error" };

/** Makes the worker one file that imports nothing, so that it works wherever it is copied. */
function writeSolver(dir, minify) {
  const outfile = `${dir}/solver.js`;
  return build({ ...common, minify, entryPoints: [outfile], outfile, allowOverwrite: true });
}

/** workerd refuses to compile bytes, so its copy of the core imports the kernel as a module. */
async function writeWorkerd(dir, minify) {
  const contents = `import kernel from "./kernel.wasm"; export const compile = () => kernel;`;
  const swap = {
    name: "imported-kernel",
    setup: ({ onLoad }) => onLoad({ filter: /[\\/]compile\.js$/ }, () => ({ contents })),
  };
  const entryPoints = [`${dir}/index.js`, `${dir}/theory.js`];
  const outdir = `${dir}/workerd`;
  await build({ ...common, minify, entryPoints, outdir, splitting: true, external: ["*.wasm"], plugins: [swap] });
  copyFileSync("build/kernel.wasm", `${outdir}/kernel.wasm`);
}

async function writeSchema(dir) {
  const { outputFiles } = await build({ ...common, entryPoints: ["src/problem/schema/json-schema.ts"], write: false });
  const { jsonSchema } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  writeFileSync(`${dir}/problem.schema.json`, `${JSON.stringify(jsonSchema())}\n`);
}

export const furtherOutputs = (minify) => ({
  name: "further-outputs",
  writeBundle: ({ dir }) => Promise.all([writeSolver(dir, minify), writeWorkerd(dir, minify), writeSchema(dir)]),
});
