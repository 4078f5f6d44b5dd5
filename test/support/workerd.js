// Bundles an app for workerd, with the command and the configuration that the manual gives.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { blockOf } from "../docs/pages.js";
import { inPackage } from "./command.js";

/** Without a limit on its heap, V8 lets garbage lie. These leave half of Cloudflare's 128 MB for WebAssembly. */
export const SMALL_HEAP = ["--max-old-space-size=64", "--max-semi-space-size=2"];

/** `folder` has the package installed. Returns the command that serves the file `app` in it. */
export function workerdCommand(folder, app, port, v8Flags = []) {
  const cwd = mkdtempSync(join(folder, "workerd-"));
  copyFileSync(join(folder, app), join(cwd, "app.mjs"));
  const [bundling, serving] = blockOf("docs/serverless.md", "npx esbuild").code.replaceAll("\\\n", "").split("\n");
  const env = { ...process.env, ESBUILD: inPackage("node_modules/.bin/esbuild") };
  execFileSync("bash", ["-ec", bundling.replace("npx esbuild", '"$ESBUILD"')], { cwd, env, stdio: "pipe" });
  const [, verb, name] = /^npx workerd (\S+) (\S+)$/.exec(serving);
  const config = blockOf("docs/serverless.md", name)
    .code.replace(":8000", `:${port}`)
    .replace("services =", `v8Flags = ${JSON.stringify(v8Flags)}, services =`);
  writeFileSync(join(cwd, name), config);
  // This finds the binary whether or not install scripts have run.
  return [createRequire(import.meta.url)("workerd").default, verb, join(cwd, name)];
}

/** The most megabytes that a process has held, without the files that it maps. Linux alone reports these. */
export function peakMegabytes(pid) {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const [peak, mapped] = ["VmHWM", "RssFile"].map((key) => new RegExp(`${key}:\\s*(\\d+)`).exec(status)[1]);
  return ((peak - mapped) * 1024) / 1e6;
}
