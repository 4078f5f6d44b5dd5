import { describe, expect, it, vi } from "vitest";
import { digest } from "../../src/formats/digest.js";
import { MindlinError, parseProblem, prepare, solve } from "../../src/index.js";
import { chooseSolver } from "../../src/linear/choose-solver.js";
import { SolveCache } from "../../src/run/cache.js";
import { solveWith } from "../../src/run/solve.js";
import { CHANGING } from "../support/changing.js";
import { PLATE } from "../support/problem-files.js";
import { errorOf } from "../support/problems.js";
import { seeded } from "../support/random.js";

vi.mock("../../src/linear/choose-solver.js", { spy: true });

/** All of a result but its times. */
function bitsOf(result) {
  const { stats, ...summary } = result.toJSON();
  const checkpoint = checkpointOf(result);
  return {
    ...summary,
    stats: { ...stats, seconds: undefined, isThreaded: undefined },
    fields: digest([result.toVtu()]),
    checkpoint,
  };
}

function checkpointOf(result) {
  try {
    return digest([result.checkpoint()]);
  } catch (error) {
    return error.code;
  }
}

const outcomeOf = (promise) =>
  promise.then(bitsOf, (error) => {
    if (!(error instanceof MindlinError)) throw error;
    return { fault: error.message, code: error.code, result: error.result && bitsOf(error.result) };
  });

/** Every other solve changes the load, and the others any one parameter. */
function* walk(values, seed, length) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = Object.keys(values);
  let parameters = {};
  for (let k = 0; k < length; k++) {
    yield parameters;
    const name = k % 2 === 0 ? "load" : names[((k - 1) / 2) % names.length];
    const now = parameters[name] ?? values[name][0];
    parameters = { ...parameters, [name]: pick(values[name].filter((value) => value !== now)) };
  }
}

/** Cancels at the given report of progress. */
function cancelledAt(count) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: () => --count < 0 && controller.abort() };
}

/** How often a solve orders equations, and how often it factorises. */
async function effortOf(prepared, parameters) {
  let factorisation = 0;
  chooseSolver.mockClear();
  const onProgress = ({ phase, fraction }) => phase === "factorisation" && fraction === 0 && factorisation++;
  await prepared.solve({ parameters, onProgress });
  return { ordering: chooseSolver.mock.calls.length, factorisation };
}

const { problem: plate } = CHANGING["constants, orders and derived parameters"];

describe("a prepared problem gives the bits of a fresh solve", () => {
  it.each(Object.keys(CHANGING))("with %s", async (name) => {
    const { problem, values, options } = CHANGING[name];
    const prepared = await prepare(problem, options);
    const random = seeded(name.length);
    const solves = [];
    for (const parameters of walk(values, name.length, 4 * Object.keys(values).length + 2)) {
      if (random() < 0.1) await outcomeOf(prepared.solve({ parameters, ...cancelledAt(12 * random()) }));
      const promise = prepared.solve({ parameters });
      await promise.catch(() => undefined);
      solves.push({ parameters, promise });
    }
    // Each result is read only after all later solves.
    let solved = 0;
    for (const { parameters, promise } of solves) {
      const fresh = await outcomeOf(solve(problem, { ...options, parameters }));
      expect(await outcomeOf(promise), JSON.stringify(parameters)).toStrictEqual(fresh);
      if (!fresh.fault) solved++;
      else if (Object.keys(parameters).length === 0) throw new Error(fresh.fault);
    }
    expect(solved).toBeGreaterThan(solves.length / 4);
  });

  it("after a cancellation at any point, or a fault in onStep", async () => {
    const { problem } = CHANGING["tables with parameters"];
    const prepared = await prepare(problem);
    const fresh = bitsOf(await solve(problem));
    for (let count = 0; count < 12; count++) {
      await prepared.solve({ parameters: { load: 1 } });
      expect((await errorOf(() => prepared.solve(cancelledAt(count)))).code).toBe("cancelled");
      expect(bitsOf(await prepared.solve())).toStrictEqual(fresh);
    }
    await expect(prepared.solve({ onStep: () => Promise.reject(new Error("mine")) })).rejects.toThrow("mine");
    expect(bitsOf(await prepared.solve())).toStrictEqual(fresh);
  });

  it("in its steps, and from a checkpoint", async () => {
    const { problem } = CHANGING["tables with parameters"];
    const prepared = await prepare(problem);
    await prepared.solve({ parameters: { load: 1 } });
    const steps = [];
    const fresh = [];
    await prepared.solve({ onStep: (step) => void steps.push(step) });
    await solve(problem, { onStep: (step) => void fresh.push(step) });
    expect(steps.length).toBeGreaterThan(1);
    expect(steps.map(bitsOf)).toStrictEqual(fresh.map(bitsOf));
    const resume = steps[0].checkpoint();
    expect(bitsOf(await prepared.solve({ resume }))).toStrictEqual(bitsOf(await solve(problem, { resume })));
  });

  it("when calls overlap, or one is made within another", async () => {
    const prepared = await prepare(plate);
    await prepared.solve();
    const points = [{ load: 1 }, { E: 3 }, { cells: 5 }, { load: 2 }];
    const inner = [];
    const onStep = async () => void inner.push(await prepared.solve({ parameters: points[0] }));
    const results = await Promise.all(points.map((parameters) => prepared.solve({ parameters, onStep })));
    const fresh = await Promise.all(points.map((parameters) => outcomeOf(solve(plate, { parameters }))));
    expect(results.map(bitsOf)).toStrictEqual(fresh);
    expect(inner.map(bitsOf)).toStrictEqual(points.map(() => fresh[0]));
  });

  it("when a file changes, in place too", async () => {
    const deck = (x) => `*NODE\n1,0,0\n2,${x},0\n3,${x},1\n4,0,1\n*ELEMENT,TYPE=CPE4,ELSET=grain1\n1,1,2,3,4\n`;
    const bytes = (text) => new TextEncoder().encode(text);
    const files = {
      "mesh.inp": "*HEADING\n*INCLUDE,INPUT=part.inp\n",
      "part.inp": bytes(deck(2)),
      "soft.csv": bytes("0,1\n3,2\n"),
      "grains.csv": bytes("1,4\n"),
    };
    const problem = {
      geometry: "plane-strain",
      tables: { soft: { file: "soft.csv" } },
      mesh: { file: "mesh.inp" },
      materials: [
        {
          theory: "elasticity",
          E: "c * soft(x)",
          nu: 0,
          grains: { sets: "grain*", values: { c: { file: "grains.csv", columns: [1, 2] } } },
        },
      ],
      conditions: [
        { type: "clamp", where: { formula: "x < 0.1" } },
        { type: "body-force", value: [1, 0] },
      ],
      outputs: { most: { max: "u.x" } },
    };
    const prepared = await prepare(problem, { files });
    const seen = new Set();
    for (const [name, text] of [[], ["part.inp", deck(3)], ["soft.csv", "0,1\n3,5\n"], ["grains.csv", "1,7\n"]]) {
      files[name]?.set(bytes(text));
      const fresh = bitsOf(await solve(problem, { files }));
      seen.add(fresh.outputs.most);
      for (let again = 0; again < 2; again++) expect(bitsOf(await prepared.solve())).toStrictEqual(fresh);
    }
    expect(seen.size).toBe(4);
    expect(await effortOf(prepared)).toEqual({ ordering: 0, factorisation: 0 });
    delete files["part.inp"];
    expect((await errorOf(() => prepared.solve())).code).toBe("missing-file");
  });

  it("whatever the caller does to the problem, or to an earlier result", async () => {
    const problem = structuredClone(CHANGING["a homogenized material"].problem);
    const prepared = await prepare(problem, { parameters: { E: 4 } });
    const fresh = bitsOf(await solve(problem, { parameters: { E: 4, load: 1 } }));
    const first = await prepared.solve();
    problem.materials[0].homogenized.materials[0].nu = 0;
    first.mesh.points.fill(0);
    for (const { nodes } of first.mesh.blocks) nodes.fill(0);
    expect(bitsOf(await prepared.solve({ parameters: { load: 1 } }))).toStrictEqual(fresh);
  });
});

describe("a prepared problem keeps", () => {
  it.each([
    ["constants, orders and derived parameters", { load: 1 }, [0, 0]],
    ["constants, orders and derived parameters", { E: 7 }, [0, 1]],
    ["constants, orders and derived parameters", { cells: 7 }, [1, 1]],
    ["supports that move, come and go", { sag: 0.5 }, [0, 0]],
    ["supports that move, come and go", { reach: 0.6 }, [1, 1]],
    ["tables with parameters", { knee: 0.2, steps: 5 }, [0, 0]],
    ["a mixed element, and an initial state", { load: 1 }, [0, 0]],
    ["an unsymmetric tangent and a surface law", { load: 1 }, [0, 0]],
    ["an unsymmetric tangent and a surface law", { spring: 3 }, [0, 1]],
    ["a homogenized material", { load: 1 }, [0, 0]],
    ["grains", { texture: 5 }, [0, 1]],
    ["stages", { E: 3 }, [0, 1]],
    ["modes", { E: 3 }, [0, 1]],
  ])("with %s and then %o, all but %o orderings and factorisations", async (name, parameters, expected) => {
    const prepared = await prepare(CHANGING[name].problem, CHANGING[name].options);
    const first = await effortOf(prepared);
    expect(Math.min(first.ordering, first.factorisation)).toBeGreaterThan(0);
    expect(Object.values(await effortOf(prepared, parameters))).toEqual(expected);
  });

  it("its mesh and its numbering for other constants", async () => {
    const cache = new SolveCache();
    const solveAt = async (parameters) => {
      await solveWith(plate, { parameters }, cache);
      cache.endSolve();
      return { mesh: cache.mesh.value, space: cache.inKernel.laws.value.laws.model.unknowns.nodal.get("u").space };
    };
    const first = await solveAt({});
    const second = await solveAt({ E: 3 });
    expect([second.mesh === first.mesh, second.space === first.space]).toEqual([true, true]);
  });

  it.each(Object.keys(CHANGING).slice(0, -1))("no more memory after many solves with %s", async (name) => {
    const { problem, values, options } = CHANGING[name];
    const onOneMesh = Object.fromEntries(
      Object.entries(values).filter(([key]) => !["cells", "width", "seed"].includes(key)),
    );
    const cache = new SolveCache();
    const points = [...walk(onOneMesh, 1, 2 * Object.keys(onOneMesh).length + 2)];
    const sound = [];
    for (const parameters of points)
      await solve(problem, { ...options, parameters }).then(
        () => sound.push(parameters),
        () => undefined,
      );
    const blocksAfterRound = async () => {
      for (const parameters of sound) {
        await solveWith(problem, { ...options, parameters }, cache);
        cache.endSolve();
      }
      return cache.inKernel.kernel.arena.sizes.size;
    };
    await blocksAfterRound();
    expect(await blocksAfterRound()).toBe(await blocksAfterRound());
  });
});

describe("a prepared problem refuses", () => {
  it("a bad problem at once, and bad parameters in the solve, with their lines", async () => {
    expect((await errorOf(() => prepare({ ...plate, geometry: "flat" }))).path).toEqual(["geometry"]);
    const problem = parseProblem(PLATE.replace("E: 10", "E: load"));
    const prepared = await prepare(problem);
    expect((await errorOf(() => prepared.solve({ parameters: { lode: 1 } }))).code).toBe("unknown-name");
    expect((await errorOf(() => prepared.solve({ parameters: { load: -1 } }))).line).toBe(11);
  });

  it("no problem for which a fresh solve has room", async () => {
    const { problem } = CHANGING["supports that move, come and go"];
    const parameters = { cells: 1500 };
    const fits = (memory) => solve(problem, { parameters, limits: { memory } }).then(Boolean, () => false);
    let memory = 2 ** 26;
    for (let step = memory / 2; step > 1e4; step /= 2) if (await fits(memory - step)) memory -= step;
    const prepared = await prepare(problem, { parameters, limits: { memory } });
    for (const changed of [{}, { reach: 0.6 }, {}, { E: 2 }, { reach: 0.6 }])
      expect((await prepared.solve({ parameters: changed })).stats.steps).toBe(1);
  });

  it.each([
    [{ unknowns: 500 }, { cells: 100 }],
    [{ memory: 4e6 }, { cells: 2000 }],
    [{ work: 3e8 }, { steps: 3000 }],
  ])("what is past the limits %o, which hold for each solve", async (limits, parameters) => {
    const { problem } = CHANGING["tables with parameters"];
    const prepared = await prepare(problem, { limits });
    for (let load = 0; load < 40; load++) await prepared.solve({ parameters: { load, E: 1 + (load >> 1) } });
    expect((await errorOf(() => prepared.solve({ parameters }))).code).toBe("too-large");
    expect(bitsOf(await prepared.solve())).toStrictEqual(bitsOf(await solve(problem)));
  });
});
