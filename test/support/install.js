// Packs the package and installs it outside the checkout, once for all tests of a project.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

export const run = (cwd, command, ...args) =>
  execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
  });

/** Makes a project of a folder, with the package and with each file that the manual spells out. */
export function install(folder, source) {
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  for (const page of ["scripts", "web", "serverless"]) {
    const text = readFileSync(join(root, `docs/${page}.md`), "utf8");
    for (const [, code, name] of text.matchAll(/^```\w+\n((?:\/\/|<!--) (\w+\.\w+)[^]*?)^```/gm))
      writeFileSync(join(folder, name), code);
  }
}

export default function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "mindlin-user-"));
  const [{ filename }] = JSON.parse(run(root, "npm", "pack", "--json", "--pack-destination", folder));
  install(folder, `./${filename}`);
  // Deno's launcher puts the binary in place if no install script has, and would outlive a signal.
  const deno = run(root, process.execPath, "node_modules/deno/bin.cjs", "eval", "console.log(Deno.execPath())").trim();
  project.provide("user", { folder, tarball: join(folder, filename), deno });
  return () => rmSync(folder, { recursive: true, force: true });
}
