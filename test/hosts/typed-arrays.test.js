import { expect, it } from "vitest";
import { prepare, solve } from "../../dist/index.js";
import { solve as solveApart, sweep } from "../../dist/worker.js";
import { rejection } from "../support/hosted.js";

const PIXELS = [0, 1, 0, 1, 1, 0];
const rowsOf = (pixels) => [0, 3].map((start) => (pixels.subarray ?? pixels.slice).call(pixels, start, start + 3));

const sample = (image, size = [3, 2]) => ({
  parameters: { E: 5 },
  geometry: size.length === 2 ? "plane-strain" : "3d",
  mesh: { generator: "voxels", size, image },
  materials: ["E", 1].map((E, k) => ({ theory: "elasticity", E, nu: 0.3, where: `phase${k}` })),
  conditions: [
    { type: "clamp", where: "xmin" },
    { type: "fix", where: "xmax", values: { "u.x": "0.001 * t" } },
  ],
  analysis: { steps: 2 },
  outputs: { force: { reaction: "u.x", where: "xmax" } },
});
const listed = await solve(sample(rowsOf(PIXELS)));

it.each([Uint8Array, Uint8ClampedArray, Int32Array, Float32Array])(
  "rows of %o give the bits of lists",
  async (Type) => {
    const problem = sample(rowsOf(Type.from(PIXELS)));
    const results = [
      await solve(problem),
      await solveApart(problem),
      await (await prepare(problem)).solve(),
      (await sweep(problem, { vary: { E: [5] } })).rows[0],
    ];
    for (const { outputs } of results) expect(outputs).toEqual(listed.outputs);
  },
);

it("a 3D image takes them too", async () => {
  const inSpace = async (pixels) => (await solve(sample([rowsOf(pixels), rowsOf(pixels)], [3, 2, 2]))).outputs;
  expect(await inSpace(Buffer.from(PIXELS))).toEqual(await inSpace(PIXELS));
});

it("a checkpoint does not tell them from lists", async () => {
  let resume;
  await solve(sample(rowsOf(PIXELS)), { onStep: (step) => void (resume ??= step.checkpoint()) });
  expect((await solve(sample(rowsOf(Uint8Array.from(PIXELS))), { resume })).outputs).toEqual(listed.outputs);
});

it.each([
  [[Uint8Array.of(0, 1), Uint8Array.of(0)], [1], /has 1 entries, but the first has 2/],
  [[Float32Array.of(0, 0.5)], [0, 1], /whole number/],
  [[Float32Array.of(0, NaN)], [0, 1], /not a finite number/],
  [[new Uint8Array(0)], [0], /at least 1 entry/],
  [Uint8Array.from(PIXELS), [], /expected a list/],
])("says where image %# is wrong", async (image, keys, message) => {
  const error = await rejection(solve(sample(image)));
  expect([error.path, error.message]).toEqual([["mesh", "image", ...keys], expect.stringMatching(message)]);
});
