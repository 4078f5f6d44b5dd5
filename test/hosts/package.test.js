// The package as its users get it.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Ajv from "ajv";
import { describe, expect, inject, it } from "vitest";
import { parse } from "yaml";
import { inPackage, scratchFolder } from "../support/command.js";
import { exampleText } from "../support/hosted.js";
import { install, run } from "../support/install.js";

const { folder, tarball, deno } = inject("user");
const scratch = scratchFolder();
const tool = (name) => inPackage(`node_modules/.bin/${name}`);
const installed = (name) => join(folder, "node_modules/mindlin", name);

/** A repository of the files as they are now, committed or not. */
function installFromGit() {
  const repository = join(scratch, "mindlin.git");
  const user = join(scratch, "user");
  run(scratch, "git", "init", "--quiet", "--bare", repository);
  const git = (...args) => run(inPackage(""), "git", `--git-dir=${repository}`, "--work-tree=.", ...args);
  git("add", "--all");
  git("-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--quiet", "--message=Test");
  mkdirSync(user);
  install(user, `git+${pathToFileURL(repository)}`);
  return user;
}

/** Any attempt of Node's to reach the network throws. Deno is given no permission to. */
const OFFLINE = `data:text/javascript,import net from "node:net";
  net.Socket.prototype.connect = globalThis.fetch = () => { throw new Error("offline"); };`;

it.each([
  ["a tarball", () => folder],
  ["a git URL", installFromGit],
])(
  "works from %s in Node and Deno",
  (_, prepare) => {
    const user = prepare();
    const inNode = (...args) => run(user, process.execPath, "--import", OFFLINE, ...args);
    const inDeno = (...args) => run(user, deno, "run", "--cached-only", "--no-lock", ...args);
    const printed = inNode("hole.mjs");
    expect(Number(/^0.5 (.*)$/m.exec(printed)[1])).toBeCloseTo(2.34, 1);
    expect(inDeno("hole.mjs")).toBe(printed);

    // Both end by themselves, although a worker is kept warm.
    const script = readFileSync(join(user, "hole.mjs"), "utf8").replace('from "mindlin"', 'from "mindlin/worker"');
    writeFileSync(join(user, "apart.mjs"), script);
    const start = performance.now();
    expect([inNode("apart.mjs"), inDeno("--allow-read", "apart.mjs")]).toEqual([printed, printed]);
    expect(performance.now() - start).toBeLessThan(50_000);

    run(user, "npx", "--offline", "mindlin", "new", "hole");
    const args = ["run", "hole.yaml", "--json"];
    const { outputs } = JSON.parse(inNode("node_modules/.bin/mindlin", ...args));
    expect(Object.values(outputs)[0]).toBeCloseTo(2.34, 2);
    expect(JSON.parse(inDeno("--allow-read", "node_modules/mindlin/dist/cli.js", ...args)).outputs).toEqual(outputs);
  },
  300_000,
);

it("passes publint and attw", () => {
  expect(run(folder, tool("publint"), "run", tarball, "--strict")).toContain("All good");
  // The worker's file is to be served, and has nothing to import.
  const args = [tarball, "--profile", "esm-only", "--exclude-entrypoints", "solver.js", "--no-definitely-typed"];
  expect(run(folder, tool("attw"), ...args)).toContain("mindlin/worker");
});

it("does not bring the queue's packages, and says which those are", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const args = [
    "node_modules/mindlin/examples/film.yaml",
    "--queue",
    `redis://127.0.0.1:${server.address().port}`,
    "--seeds",
    "1",
  ];
  const { status, stderr } = spawnSync(process.execPath, [installed("dist/cli.js"), "sweep", ...args], { cwd: folder });
  server.close();
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining("npm install bullmq ioredis")]);
});

describe("types", () => {
  it("accept the manual's code and the examples, and refuse slips", () => {
    copyFileSync(inPackage("test/hosts/usage.ts"), join(folder, "usage.ts"));
    const typed = examples
      .filter((name) => name !== "voids")
      .map((name) => `void solve(${JSON.stringify(parse(exampleText(name)))});`);
    writeFileSync(join(folder, "examples.ts"), [`import { solve } from "mindlin";`, ...typed].join("\n"));
    const flags = "--noEmit --strict --module nodenext --target es2022 --allowJs --checkJs --skipLibCheck false".split(
      " ",
    );
    const files = ["usage.ts", "examples.ts", "membrane.mts", "bar.mts", "hole.mjs", "app.mjs"];
    const { status, stdout } = spawnSync(tool("tsc"), [...flags, ...files], { cwd: folder, encoding: "utf8" });
    expect([status, stdout]).toEqual([0, ""]);
    expect(Number(run(folder, deno, "run", "--no-lock", "membrane.mts"))).toBeCloseTo(1, 2);
    expect(run(folder, deno, "run", "--no-lock", "bar.mts")).toBe("1.50 101\n");
  });

  it("have no any", () => {
    const files = readdirSync(installed("dist/types"), { recursive: true }).filter((name) => name.endsWith(".d.ts"));
    const code = (name) =>
      readFileSync(installed(`dist/types/${name}`), "utf8").replace(/\/\*[^]*?\*\/|"[^"\n]*"/g, "");
    expect(files).toContain("index.d.ts");
    expect(files.filter((name) => /\bany\b/.test(code(name)))).toEqual([]);
  });
});

const examples = readdirSync(inPackage("examples")).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

describe("the JSON Schema", () => {
  const schema = createRequire(join(folder, "index.js"))("mindlin/problem.schema.json");
  const fits = new Ajv({ strictTypes: false }).compile(schema);

  it.each(examples)("accepts %s", (name) => {
    fits(parse(exampleText(name)));
    expect(fits.errors).toBeNull();
  });

  it.each([
    ["nu:", "mu_:"],
    ["couple-stress", "couple"],
    ["type: symmetry", "type: mirror"],
    ["generator:", "generater:"],
    ["E: 1", "E: [1]"],
  ])("refuses %s written as %s", (right, wrong) => {
    expect(fits(parse(exampleText("hole").replaceAll(right, wrong)))).toBe(false);
  });

  it("describes the parameters of a theory", () => {
    const rule = schema.properties.materials.items.allOf.find(
      (condition) => condition.if.properties.theory.const === "cosserat",
    );
    expect(rule.then.properties.E.description).toContain("Young's modulus");
  });
});

it("gives the licence of each library in the bundles, and of no other", () => {
  const text = readFileSync(installed("dist/NOTICES.txt"), "utf8");
  const names = Array.from(text.matchAll(/^# (\S+) \d/gm), ([, name]) => name);
  expect(names).toEqual(
    expect.arrayContaining([
      "zod",
      "yaml",
      "fflate",
      "delaunator",
      "robust-predicates",
      "three",
      "uplot",
      "@codemirror/view",
    ]),
  );
  expect(names).not.toContain("vitest");
  expect(text).toContain(readFileSync(inPackage("node_modules/yaml/LICENSE"), "utf8").trim());
});
