// Serves a module that exports `{ fetch }` on loopback, in each runtime.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { run } from "./install.js";
import { startServer } from "./serving.js";
import { workerdCommand } from "./workerd.js";

const { folder, deno } = inject("user");

export const COMMANDS = {
  node(app) {
    const server = readFileSync(join(folder, "server.mjs"), "utf8").replace("app.mjs", app);
    return [process.execPath, "--input-type=module", "--eval", server];
  },
  deno: (app, port) => [deno, "serve", "--host", "127.0.0.1", "--port", port, app],
  workerd: (app, port, v8Flags) => workerdCommand(folder, app, port, v8Flags),
};

export async function serve(runtime, app, v8Flags) {
  const server = await startServer(folder, (port) => COMMANDS[runtime](app, port, v8Flags));
  return { ...server, megabytes: () => Number(run(folder, "ps", "-o", "rss=", "-p", String(server.pid))) / 1024 };
}
