// With a real redis-server, which must be installed.
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { expect, it, onTestFinished, vi } from "vitest";
import { parseProblem } from "../../dist/index.js";
import { serveQueue, sweep } from "../../dist/queue.js";
import { sweep as sweepHere } from "../../dist/worker.js";
import { inPackage, mindlin, scratchFolder } from "../support/command.js";
import { membraneFiles, plate, start, startMindlin, storedLines } from "../support/studies.js";

const folder = scratchFolder();
const [here, elsewhere] = ["here", "elsewhere"].map((name) => join(folder, name));
for (const path of [here, elsewhere]) mkdirSync(path);
for (const [name, text] of Object.entries(membraneFiles)) writeFileSync(join(here, name), text);

const until = (command, text) =>
  Promise.race([
    command.ended,
    vi.waitFor(() => expect(command.output).toContain(text), { timeout: 60_000, interval: 5 }),
  ]);

/** Takes connections on a free port, and says nothing. */
async function silentServer() {
  const server = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { server, port: server.address().port };
}

async function freePort() {
  const { server, port } = await silentServer();
  await once(server.close(), "close");
  return port;
}

async function startRedis(...settings) {
  const port = await freePort();
  const redis = start(folder, "redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", ...settings);
  await until(redis, "Ready to accept");
  return { redis, port, queue: `redis://127.0.0.1:${port}` };
}

function clientOf(queue) {
  const client = new Redis(queue);
  onTestFinished(() => client.disconnect());
  return client;
}

/** The first byte of that kind of record. */
const TLS_HANDSHAKE = 22;

it("ends with every row once and the bits of a local sweep, although a worker is killed in a job", async () => {
  const { queue } = await startRedis();
  const startWorker = () => startMindlin(elsewhere, "worker", "--queue", queue, "--workers", "1", "--lease", "3");
  const workers = [startWorker(), startWorker()];
  for (const worker of workers) await until(worker, "waiting for points");
  const args = [
    "sweep",
    "membrane.json",
    "--theory",
    "theory.mjs",
    "--vary",
    "tension=1,3,7,9,11,-1",
    "--set",
    "steps=500",
  ];
  const client = startMindlin(here, ...args, "--queue", queue, "--out", "queued");
  await until(workers[0], "solving");
  workers[0].child.kill("SIGKILL");
  expect(await client.ended, client.output).toBe(3);

  const begun = workers.map(({ output }) => output.match(/solving .*/g));
  expect(begun[1]).toContain(begun[0].at(-1));
  expect(storedLines(join(here, "queued"))).toHaveLength(6);
  expect(mindlin(here, ...args, "--out", "local").stderr).toContain("6 points, 1 failed");
  const [queued, local] = ["queued", "local"].map((out) => readFileSync(join(here, out, "sweep.csv"), "utf8"));
  expect(queued).toBe(local);
  workers[1].child.kill("SIGTERM");
  expect(await workers[1].ended).toBe(0);
});

it("carries a theory that the problem defines", async () => {
  const { queue } = await startRedis();
  const problem = parseProblem(readFileSync(inPackage("examples/typed-voids.yaml")));
  const vary = { beta: [0.2, 0.7] };
  const stop = new AbortController();
  const serving = serveQueue({ queue, workers: 1, signal: stop.signal });
  const { rows } = await sweep(problem, { queue, vary });
  expect(rows.map(({ outputs }) => outputs.stress > 0)).toEqual([true, true]);
  expect(rows).toEqual((await sweepHere(problem, { vary })).rows);
  stop.abort();
  await serving;
});

it("takes back the point of a worker that is stopped", async () => {
  const { queue } = await startRedis();
  const vary = { E: [1, 2], radius: [1, -1] };
  const first = new AbortController();
  const second = new AbortController();
  const result = sweep(plate, { queue, vary });
  await serveQueue({ queue, workers: 1, lease: 600, signal: first.signal, onPoint: () => first.abort() });
  const serving = serveQueue({ queue, signal: second.signal });
  expect((await result).rows).toEqual((await sweepHere(plate, { vary })).rows);
  second.abort();
  await serving;
});

it("withdraws the points of a sweep that is cancelled, and collects those of one that was killed", async () => {
  const { queue } = await startRedis();
  const args = (values) => [
    "sweep",
    "membrane.json",
    "--theory",
    "theory.mjs",
    "--vary",
    `tension=${values}`,
    "--queue",
    queue,
  ];
  const [cancelled, killed] = ["5,6", "1,2"].map((values) => startMindlin(here, ...args(values)));
  await Promise.all([cancelled, killed].map((client) => until(client, "no worker")));
  cancelled.child.kill("SIGINT");
  killed.child.kill("SIGKILL");
  expect(await cancelled.ended).toBe(3);
  const worker = startMindlin(elsewhere, "worker", "--queue", queue, "--workers", "1");
  for (const value of [1, 2]) await until(worker, `tension = ${value}`);
  expect(await startMindlin(here, ...args("1,2")).ended).toBe(0);
  expect(worker.output.match(/tension = \d/g).sort()).toEqual(["tension = 1", "tension = 2"]);
});

it.each([
  ["refuses", "ECONNREFUSED", freePort],
  ["is silent", "no answer", async () => (await silentServer()).port],
  ["has another password", "WRONGPASS", async () => (await startRedis("--requirepass", "other")).port],
])("says so and ends if the server %s", async (_, detail, portOf) => {
  const port = await portOf();
  const commands = [["worker"], ["sweep", "membrane.json", "--vary", "tension=1"]];
  for (const client of commands.map((args) =>
    startMindlin(here, ...args, "--queue", `redis://:secret@127.0.0.1:${port}`),
  )) {
    expect(await client.ended).toBe(2);
    expect(client.output).toMatch(new RegExp(`^error: cannot reach the queue at 127.0.0.1:${port} \\(${detail}.*\n$`));
    expect(client.output).not.toContain("secret");
  }
});

it.each(["rediss", "REDISS", " Rediss"])("opens with a TLS handshake for the scheme '%s'", async (scheme) => {
  const { server, port } = await silentServer();
  const refused = serveQueue({ queue: `${scheme}://:secret@127.0.0.1:${port}` }).catch((error) => error);
  const [socket] = await once(server, "connection");
  const [bytes] = await once(socket, "data");
  socket.destroy();
  expect([bytes[0], bytes.includes("secret")]).toEqual([TLS_HANDSHAKE, false]);
  expect((await refused).message).toContain("cannot reach");
});

it("refuses a database that does not exist, and leaves database 0 alone", async () => {
  const { queue } = await startRedis("--databases", "2");
  for (const [ending, fault] of [
    ["/2", "has no database 2"],
    ["?db=7", "has no database 7"],
    ["/jobs", "a database is a whole number"],
    ["/1x", "a database is a whole number"],
  ])
    for (const args of [["worker"], ["sweep", "membrane.json", "--vary", "tension=1"]]) {
      const command = startMindlin(here, ...args, "--queue", queue + ending);
      expect([await command.ended, command.output]).toEqual([2, expect.stringContaining(fault)]);
    }
  expect(await clientOf(queue).dbsize()).toBe(0);
});

it("ends if the server comes back without the database", async () => {
  const { redis, port, queue } = await startRedis();
  const worker = startMindlin(elsewhere, "worker", "--queue", `${queue}/5`);
  await until(worker, "waiting for points");
  redis.child.kill("SIGKILL");
  await redis.ended;
  await startRedis("--port", port, "--databases", "2");
  expect([await worker.ended, worker.output]).toEqual([2, expect.stringContaining("has no database 5")]);
});

it("leaves no answer on the server once a sweep has collected it", async () => {
  const { queue } = await startRedis();
  const stop = new AbortController();
  const serving = serveQueue({ queue, workers: 1, signal: stop.signal });
  expect((await sweep(plate, { queue, vary: { E: [1, 2] } })).rows).toHaveLength(2);
  stop.abort();
  await serving;
  const client = clientOf(queue);
  expect(await client.exists("bull:mindlin:meta")).toBe(1);
  expect(await client.keys("*job-*")).toEqual([]);
  expect((await client.xrange("bull:mindlin:events", "-", "+")).flat(2)).not.toContain("returnvalue");
});

it("says that no worker is there, and ends when the server is lost", async () => {
  const { redis, queue } = await startRedis();
  const client = startMindlin(here, "sweep", "membrane.json", "--vary", "tension=1", "--queue", `${queue}/1`);
  const worker = startMindlin(elsewhere, "worker", "--queue", queue);
  await Promise.all([until(client, "no worker"), until(worker, "waiting for points")]);
  redis.child.kill("SIGKILL");
  for (const command of [client, worker])
    expect([await command.ended, command.output]).toEqual([3, expect.stringContaining("has failed")]);
});
