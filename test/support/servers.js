// Serves a module that exports `{ fetch }` on loopback, in each runtime.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { inject } from "vitest";
import { run } from "./install.js";

const { folder, deno } = inject("user");

/** As Cloudflare's own bundler does: by the export conditions, with each .wasm file a module of its own. */
async function workerdConfig(app, port) {
  const outdir = mkdtempSync(join(folder, "workerd-"));
  const wasm = {
    name: "wasm",
    setup: ({ onResolve }) =>
      onResolve({ filter: /\.wasm$/ }, ({ resolveDir, path }) => {
        copyFileSync(join(resolveDir, path), join(outdir, "kernel.wasm"));
        return { path: "./kernel.wasm", external: true };
      }),
  };
  const entryPoints = { main: join(folder, app) };
  await build({ entryPoints, outdir, bundle: true, format: "esm", conditions: ["workerd"], plugins: [wasm] });
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (compatibilityDate = "2026-01-01", modules = [
        (name = "main.js", esModule = embed "main.js"), (name = "kernel.wasm", wasm = embed "kernel.wasm")]))],
      sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`;
  writeFileSync(join(outdir, "config.capnp"), config);
  return join(outdir, "config.capnp");
}

export const COMMANDS = {
  node(app) {
    const server = readFileSync(join(folder, "server.mjs"), "utf8").replace("app.mjs", app);
    return [process.execPath, "--input-type=module", "--eval", server];
  },
  deno: (app, port) => [deno, "serve", "--host", "127.0.0.1", "--port", port, app],
  // This finds the binary whether or not install scripts have run.
  workerd: async (app, port) => [
    createRequire(import.meta.url)("workerd").default,
    "serve",
    await workerdConfig(app, port),
  ],
};

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return String(port);
}

export async function serve(runtime, app) {
  const PORT = await freePort();
  const [command, ...args] = await COMMANDS[runtime](app, PORT);
  const env = { ...process.env, PORT, DENO_NO_UPDATE_CHECK: "1" };
  const child = spawn(command, args, { cwd: folder, env, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const url = `http://127.0.0.1:${PORT}/`;
  while (
    !(await fetch(url).then(
      (response) => response.text(),
      () => "",
    ))
  ) {
    if (child.exitCode !== null || child.signalCode !== null) throw new Error(`${runtime} did not start: ${log}`);
    await sleep(50);
  }
  return {
    url,
    stop: () => child.kill("SIGKILL"),
    megabytes: () => Number(run(folder, "ps", "-o", "rss=", "-p", String(child.pid))) / 1024,
  };
}
