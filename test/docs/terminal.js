// A reader's terminal, in a folder where the package is installed. Every address in a command is replaced by one that the test serves.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect } from "vitest";
import { inPackage } from "../support/command.js";

const read = (path) => readFileSync(inPackage(path), "utf8");

/** `sbatch` runs the tasks of its array here, one after another, and answers as it does among several clusters. */
const COMMANDS = String.raw`
  mindlin() { node "$MINDLIN" "$@"; }
  npx() { [ "$1" = mindlin ] && "$@"; }
  sbatch() {
    local range=$(printf '%s\n' "$@" | sed -n 's/^--array=\(.*\)-/\1 /p')
    for script; do :; done # the last argument
    [ -n "$range" ] || { [ "$1" = --dependency=afterany:1 ] && bash "$script"; return; }
    for task in $(seq $range); do SLURM_ARRAY_TASK_ID=$task bash "$script" >&2 || return; done
    echo '1;cluster'
  }
  export -f mindlin npx
`;

const ENV = {
  ...process.env,
  MINDLIN: inPackage("dist/cli.js"),
  SLURM_CPUS_PER_TASK: "1",
  FORCE_COLOR: "0",
  NO_COLOR: undefined,
  no_proxy: "*",
};

async function listen() {
  const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

/** The package's own scripts must exist. Its installation is tested with the hosts. */
function checkNpm([verb, script]) {
  const { scripts, name, version, dependencies, devDependencies } = JSON.parse(read("package.json"));
  if (verb === "ci")
    return expect(JSON.parse(read("package-lock.json")).packages[""]).toMatchObject({ dependencies, devDependencies });
  if (verb !== "install") return expect(scripts).toHaveProperty([verb === "run" ? script : verb]);
  expect(script).toBe(`./${name}-${version}.tgz`);
  expect(read("test/hosts/package.test.js")).toContain('"a tarball"');
}

export class Terminal {
  #started = [];
  #address;

  constructor(folder, files = {}) {
    this.folder = folder;
    mkdirSync(join(folder, "node_modules"), { recursive: true });
    symlinkSync(inPackage(""), join(folder, "node_modules/mindlin"));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  write(name, content) {
    writeFileSync(join(this.folder, name), content);
  }

  /** Returns what the commands print. They must succeed, warn of nothing, and meet the values that they expect. */
  bash(script) {
    expect(script.replaceAll(this.#address ?? "\0", ""), "an address").not.toMatch(/:\/\/|localhost|:\d{4}\b/);
    const options = { cwd: this.folder, env: ENV, encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync("bash", ["-ec", COMMANDS + script], options);
    expect(status, `${script}\n${stderr}`).toBe(0);
    expect(stderr).not.toMatch(/warning/i);
    expect(stdout).not.toMatch(/\b(undefined|NaN)\b/);
    for (const [, percent] of stdout.matchAll(/off by (\S+) %/g)) expect(Number(percent)).toBeLessThan(1);
    return stdout;
  }

  /** Runs a block of the manual. Commands that do not end by themselves, or need a server, are taken one by one. */
  async run(code) {
    const lines = code.split("\n").map((line) => line.replace(/(^|\s+)#.*/, ""));
    const commands = lines.flatMap((line) => line.split(" && ")).filter(Boolean);
    if (!commands.some((command) => this.#wayOf(command))) return this.bash(code);
    let printed = "";
    for (const command of commands) printed += (await (this.#wayOf(command) ?? this.bash).call(this, command)) ?? "";
    return printed;
  }

  close() {
    for (const child of this.#started.splice(0)) if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
  }

  #wayOf(command) {
    if (command === "npm start") return () => this.bash(`cd "${inPackage("")}" && npm start --ignore-scripts`);
    if (/^npm (?!init)/.test(command)) return () => checkNpm(command.replace(" -s", "").split(" ").slice(1));
    if (/ --queue /.test(command)) return this.#reachQueue;
    if (/mindlin play(?!.* --out)/.test(command)) return this.#play;
    if (command === "node server.mjs") return this.#serve;
    if (command.startsWith("curl ")) return this.#post;
  }

  /** Starts a command, and returns a function that gives what it has printed so far. */
  #start(command, env) {
    const options = { cwd: this.folder, env: { ...ENV, ...env }, detached: true };
    const child = spawn("bash", ["-ec", COMMANDS + command], options);
    this.#started.push(child);
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
    return () => printed;
  }

  /** A command that calls its queue has accepted its arguments. What follows is in test/hosts/queue.test.js. */
  async #reachQueue(command) {
    const queue = await listen();
    let isCalled = false;
    queue.on("connection", () => (isCalled = true));
    const printed = this.#start(command.replace(/(?<=--queue )\S+/, `redis://127.0.0.1:${queue.address().port}`));
    try {
      await expect.poll(() => isCalled || printed(), { timeout: 30_000 }).toBe(true);
    } finally {
      this.close();
      queue.close();
    }
  }

  async #play(command) {
    const printed = this.#start(command.replace(/--port \d+/, "--port 0"));
    const address = /http:\/\/127\.0\.0\.1:\d+\//;
    await expect.poll(printed, { timeout: 30_000 }).toMatch(address);
    expect((await fetch(address.exec(printed())[0])).status).toBe(200);
    this.close();
  }

  async #serve(command) {
    const probe = await listen();
    const PORT = String(probe.address().port);
    await once(probe.close(), "close");
    const printed = this.#start(command, { PORT });
    this.#address = `127.0.0.1:${PORT}`;
    const status = () => fetch(`http://${this.#address}/`).then(({ status }) => status, printed);
    await expect.poll(status, { timeout: 30_000 }).toBe(405);
  }

  #post(command) {
    expect(this.#address, "the page starts no server").toBeDefined();
    expect(command).toMatch(/ localhost:8000$/);
    const answer = this.bash(command.replace("localhost:8000", this.#address));
    expect(JSON.parse(answer)).toMatchObject({ outputs: expect.any(Object), warnings: [] });
    return answer;
  }
}
