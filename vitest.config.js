import { defineConfig } from "vitest/config";

const shared = { testTimeout: 120_000, hookTimeout: 120_000, server: { deps: { external: [/\/dist\//] } } };

const globalSetup = "test/support/install.js";

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...shared,
          name: "node",
          include: ["test/**/*.test.js"],
          exclude: ["test/{browser,examples,hosts}/**"],
        },
      },
      { test: { ...shared, name: "examples", include: ["test/examples/*.test.js"] } },
      { test: { ...shared, name: "hosts", globalSetup, include: ["test/hosts/*.test.js"] } },
      { test: { ...shared, name: "browser", globalSetup, include: ["test/browser/*.test.js"] } },
    ],
  },
});
