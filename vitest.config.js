import { defineConfig } from "vitest/config";

const shared = { testTimeout: 120_000, hookTimeout: 120_000, server: { deps: { external: [/\/dist\//] } } };

const globalSetup = "test/support/install.js";

/** These would take `npm test` past five minutes on two cores. */
const long = [
  "examples/*",
  "docs/*",
  "interface/*",
  "bem/*",
  "cli/deno",
  "cli/resume",
  "cli/resume-fit",
  "cli/lock",
  "problem/mutations",
  "linear/direct-solver",
  "solvers/inexact-newton",
  "linear/multigrid",
  "run/prepared",
].map((name) => `test/${name}.test.js`);

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...shared,
          name: "node",
          include: ["test/**/*.test.js"],
          exclude: ["test/{browser,hosts}/**", ...long],
        },
      },
      { test: { ...shared, name: "long", include: long } },
      { test: { ...shared, name: "hosts", globalSetup, include: ["test/hosts/*.test.js"] } },
      { test: { ...shared, name: "browser", globalSetup, include: ["test/browser/*.test.js"] } },
    ],
  },
});
