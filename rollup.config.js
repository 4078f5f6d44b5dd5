// Bundles the entry points with their dependencies and the kernel, so that they load anywhere without a bundler.
// `--configReadable` keeps names and lines, for profiles and stack traces.
import { rmSync } from "node:fs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { buildSync } from "esbuild";
import esbuild, { minify } from "rollup-plugin-esbuild";

rmSync("dist", { recursive: true, force: true });

/** Makes an entry point one file that imports nothing, so that it works wherever it is copied. */
const standalone = (name, minify) => ({
  name: "standalone",
  writeBundle({ dir }) {
    const outfile = `${dir}/${name}`;
    buildSync({ entryPoints: [outfile], outfile, allowOverwrite: true, bundle: true, format: "esm", minify });
  },
});

export default ({ configReadable }) => {
  const plugins = () => [
    // The browser build of yaml is the one that is an ES module and needs nothing of Node.
    nodeResolve({ browser: true }),
    esbuild({ target: "es2022", sourceMap: false }),
    !configReadable && minify({ target: "es2022", sourceMap: false }),
  ];
  return [
    {
      input: {
        index: "src/index.ts",
        theory: "src/theory/index.ts",
        worker: "src/hosts/worker.ts",
        solver: "src/hosts/solver.ts",
        cli: "src/cli/main.ts",
        thread: "src/kernel/thread.ts",
      },
      external: [/^node:/],
      output: {
        dir: "dist",
        format: "es",
        chunkFileNames: "chunk-[hash].js",
        banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : ""),
      },
      plugins: [...plugins(), standalone("solver.js", !configReadable)],
    },
  ];
};
