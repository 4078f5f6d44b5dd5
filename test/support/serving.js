// Starts a server on loopback, and waits until it answers.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return String(port);
}

/** `commandFor` is given the port, which is also in the variable PORT. */
export async function startServer(cwd, commandFor) {
  const PORT = await freePort();
  const [command, ...args] = commandFor(PORT);
  const env = { ...process.env, PORT, DENO_NO_UPDATE_CHECK: "1" };
  const child = spawn(command, args, { cwd, env, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const url = `http://127.0.0.1:${PORT}/`;
  while (
    !(await fetch(url).then(
      (response) => response.text(),
      () => "",
    ))
  ) {
    if (child.exitCode !== null || child.signalCode !== null) throw new Error(`${command} did not start: ${log}`);
    await sleep(50);
  }
  return { url, pid: child.pid, stop: () => child.kill("SIGKILL") };
}
