// Bundles the entry points with their dependencies and the kernel, so that they load anywhere without a bundler.
// `--configReadable` keeps names and lines, for profiles and stack traces.
import { rmSync } from "node:fs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import esbuild, { minify } from "rollup-plugin-esbuild";
import { dropDescriptions } from "./src/packaging/drop-descriptions.js";
import { notices } from "./src/packaging/notices.js";
import { furtherOutputs } from "./src/packaging/outputs.js";
import { trimYaml } from "./src/packaging/trim-yaml.js";
import { viewBundles } from "./src/packaging/view-bundles.js";

rmSync("dist", { recursive: true, force: true });

export default ({ configReadable }) => {
  const plugins = () => [
    // The browser build of yaml is the one that is an ES module and needs nothing of Node.
    nodeResolve({ browser: true }),
    esbuild({ target: "es2022", sourceMap: false }),
    notices("dist/NOTICES.txt"),
    // Node prints the whole line that an uncaught error comes from.
    !configReadable && minify({ target: "es2022", sourceMap: false, lineLimit: 200 }),
  ];
  return [
    {
      input: {
        index: "src/index.ts",
        theory: "src/theory/index.ts",
        worker: "src/hosts/worker.ts",
        queue: "src/hosts/queue/index.ts",
        solver: "src/hosts/solver.ts",
        compile: "src/kernel/compile.ts",
        cli: "src/cli/main.ts",
        thread: "src/kernel/thread.ts",
      },
      external: [/^node:/, "bullmq", "ioredis"],
      output: {
        dir: "dist",
        format: "es",
        chunkFileNames: "chunk-[hash].js",
        banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : ""),
      },
      plugins: [trimYaml(), dropDescriptions(), ...plugins(), furtherOutputs(!configReadable)],
    },
    ...viewBundles(plugins),
  ];
};
