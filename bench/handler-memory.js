// The peak memory of workerd, in MB, while the handler answers each greedy request with its default limits. For Linux.
//
//   node bench/handler-memory.js [--lazy] [PATTERN]      --lazy leaves V8's heap without a limit
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { bodyOf, GREEDY } from "../test/support/greedy.js";
import { startServer } from "../test/support/serving.js";
import { peakMegabytes, SMALL_HEAP, workerdCommand } from "../test/support/workerd.js";

const { values, positionals } = parseArgs({ options: { lazy: { type: "boolean" } }, allowPositionals: true });
const folder = mkdtempSync(join(tmpdir(), "mindlin-memory-"));
mkdirSync(join(folder, "node_modules"));
symlinkSync(new URL("..", import.meta.url), join(folder, "node_modules/mindlin"));
const app = `import { createHandler } from "mindlin"; export default { fetch: createHandler() };`;
writeFileSync(join(folder, "app.mjs"), app);

try {
  for (const name of Object.keys(GREEDY).filter((key) => new RegExp(positionals[0] ?? "").test(key))) {
    const flags = values.lazy ? [] : SMALL_HEAP;
    const server = await startServer(folder, (port) => workerdCommand(folder, "app.mjs", port, flags));
    try {
      const idle = peakMegabytes(server.pid);
      const { status } = await fetch(server.url, { method: "POST", body: bodyOf(GREEDY[name]()) });
      console.log(`${idle.toFixed(0)} idle, ${peakMegabytes(server.pid).toFixed(0)} at most: ${name} (${status})`);
    } finally {
      server.stop();
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
