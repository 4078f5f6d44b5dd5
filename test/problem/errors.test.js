import { describe, expect, it } from "vitest";
import { parseProblem, solve } from "../../src/index.js";
import { MATERIALS } from "../support/materials.js";
import { errorOf, mappedBox } from "../support/problems.js";

const FILE = `format: 1
geometry: plane-strain
mesh: { generator: box, size: [2, 1], cells: [4, 2] }
materials:
  - theory: micromorphic
    E: 1
    nu: 0.3
    coupling: 2
    length: 0.5
conditions:
  - { type: fix, where: xmin, values: { u: [0, 0] } }
  - { type: traction, where: xmax, value: [1, 0] }
`;

it.each([
  ["nu: 0.3", "nu: 0.7", "materials[0].nu (line 7): 0.7 is outside (-1, 0.5)"],
  ["nu: 0.3", "nu: 0.2 + x / 4", /^materials\[0\].nu \(line 7\): at \(1.25, [\d.]+\), 0.5125 is outside \(-1, 0.5\)/],
  ["where: xmin", "where: xmni", "conditions[0].where (line 11): no set 'xmni'; did you mean 'xmin'?"],
  [
    "micromorphic",
    "micromorfic",
    "materials[0].theory (line 5): no theory 'micromorfic'; did you mean 'micromorphic'?",
  ],
  ["length:", "lenght:", "materials[0].lenght (line 9): no key 'lenght'; did you mean 'length'?"],
  ["type: traction", "type: tracton", "conditions[1].type (line 12): no type 'tracton'; did you mean 'traction'?"],
  ["u: [0, 0]", "u.x: 0", "conditions (line 10): the body can still move along y: fix u.y somewhere"],
  ["u: [0, 0]", "u.z: 0", /no component 'u.z' in this geometry; choose from u.x or u.y/],
  ["[1, 0]", "[1, 0, 0]", "conditions[1].value (line 12): expected a list of 2 values, for u.x and u.y"],
  ["[1, 0]", "[1 / (x - x), 0]", /^conditions\[1\].value\[0\] \(line 12\): .* is infinite/],
  ["[1, 0]", "[sqrt(y - 2), 0]", /^conditions\[1\] \(line 12\): the load is not finite near u.x at/],
  ["E: 1", "mu: 1\n    E: 1", /give the elastic constants as E and nu, .*, not E, nu and mu/],
  ["plane-strain", "plane-stress", /theory 'micromorphic' has no form for plane-stress/],
])("explains '%s' written as '%s'", async (right, wrong, message) => {
  const error = await errorOf(() => solve(parseProblem(FILE.replace(right, wrong))));
  expect(error.name).toBe("InputError");
  if (typeof message === "string") expect(error.message).toBe(message);
  else expect(error.message).toMatch(message);
});

const body = (mesh, conditions, material = MATERIALS.isotropic) => ({
  geometry: mesh.nodes[0].length === 2 ? "plane-strain" : "3d",
  mesh,
  materials: [material],
  conditions,
});
const messageOf = async (problem) => (await errorOf(() => solve(problem))).message;
const pin = (point) => ({ type: "fix", where: { point }, values: { u: 0 } });

describe("a body that is not held", () => {
  it.each(Object.keys(MATERIALS))("of %s is found to rotate, with no load at all", async (name) => {
    for (const [cells, scale] of [
      [2, 1],
      [20, 1e-6],
    ]) {
      const mesh = mappedBox("quad", cells, (x) => x.map((c) => c * (name === "isotropic" ? scale : 1)));
      expect(await messageOf(body(mesh, [pin([0, 0])], MATERIALS[name]))).toMatch(/can still rotate about z: fix u/);
    }
  });

  it("is told its axis of rotation in 3D", async () => {
    const problem = body(
      mappedBox("hexahedron", 3, (x) => x),
      [pin([0, 0, 0]), pin([1, 1, 0])],
      MATERIALS["five constants"],
    );
    expect(await messageOf(problem)).toMatch(/can still rotate about \(0.707, 0.707, 0\)/);
  });

  it("is told the direction in which it slides", async () => {
    const mesh = mappedBox("quad", 3, ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
    expect(await messageOf(body(mesh, [{ type: "symmetry", where: "ymin" }]))).toMatch(
      /can still move along \(0.8, 0.6\)/,
    );
  });

  const squares = (second) => ({
    nodes: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [2, 1],
      [2, 2],
      [1, 2],
      [1.1, 1.1],
    ],
    cells: [{ type: "quad", nodes: [[0, 1, 2, 3], second] }],
  });
  const held = [{ type: "fix", where: { formula: "x < 0.1" }, values: { u: 0 } }];

  it("is told which piece is loose, or hinged", async () => {
    expect(await messageOf(body(squares([7, 4, 5, 6]), held))).toMatch(
      /2 separate pieces, and that at \(1.1, 1.1\) can still move along x and y/,
    );
    expect(await messageOf(body(squares([2, 4, 5, 6]), held))).toMatch(/or a part of it, can still rotate about z/);
  });

  it("is not confused with one that is merely slender", async () => {
    const { outputs } = await solve({
      geometry: "plane-stress",
      mesh: { generator: "box", size: [500, 1], cells: [200, 2] },
      materials: [{ theory: "elasticity", E: 1, nu: 0 }],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "traction", where: "xmax", value: [0, 1] },
      ],
      outputs: { tip: { probe: "u.y / (4 * 500^3)", at: [500, 0] } },
    });
    expect(outputs.tip).toBeCloseTo(1, 4);
  });
});

describe("a folded cell", () => {
  const clamped = [{ type: "clamp", where: "xmin" }];
  const moved = (cellType, from, to) => mappedBox(cellType, 2, (x) => (`${x}` === `${from}` ? to : x));

  it.each([
    ["quad", [0.5, 0.5], [0.2, 0.2], /^mesh: cell 0 at \(0.175, 0.175\) is folded or flat; check/],
    ["quad9", [0.75, 0.5], [0.75, 0.05], /^mesh: cell 1 at .* is folded or flat/],
    ["hexahedron", [0.5, 0.5, 0.5], [1.2, 1.2, 1.2], /is folded or flat, like \d more/],
    ["triangle", [0.5, 0.5], [1.3, 0.6], /^mesh: cell \d at .* is folded over cell \d at/],
  ])("of type %s is named", async (cellType, from, to, message) => {
    expect(await messageOf(body(moved(cellType, from, to), clamped))).toMatch(message);
  });

  it.each(["triangle6", "quad", "tetra", "wedge", "hexahedron20"])(
    "is not a %s cell that runs the other way round",
    async (cellType) => {
      const energy = async (sign) => {
        const mesh = mappedBox(cellType, 2, ([x, ...rest]) => [sign * x, ...rest]);
        const problem = body(mesh, [...clamped, { type: "pressure", where: "xmax", value: "y" }]);
        return (await solve({ ...problem, outputs: { work: { integral: `${sign} * u.x` } } })).outputs.work;
      };
      expect(await energy(-1)).toBeCloseTo(await energy(1), 12);
    },
  );
});

describe("an indefinite material", () => {
  const elastic = { E: 1, nu: 0.3 };
  const C = [0, 1, 2, 3, 4, 5].map((a, _, all) => all.map((b) => (a === b ? 1 : a + b === 1 ? 1.2 : 0)));

  it.each([
    [
      { theory: "strain-gradient", ...elastic, gradient: { form: "I", constants: [0, 0, 0, 1, 3] } },
      /^materials\[0\].gradient: the gradient energy is indefinite: .* c2 = -1.3 is negative/,
    ],
    [
      { theory: "strain-gradient", ...elastic, gradient: { form: "fleck-hutchinson", constants: [1, 1, 1, 1, 3.6] } },
      /c5 = 3.6 breaks/,
    ],
    [
      { theory: "strain-gradient", ...elastic, gradient: { model: "couple-stress-transposed", length: 1 } },
      /c3 = -0.625 is negative/,
    ],
    [
      { theory: "strain-gradient", ...elastic, gradient: { form: "II", G: { xxxxxx: 1, yyxyyx: 1, xxxyyx: 2 } } },
      /^materials\[0\]: the energy is indefinite: it falls along a deformation with grad\(psi\)/,
    ],
    [{ theory: "micromorphic", ...elastic, mindlin: { b2: 1, b3: 1.5, a10: 1 } }, /the energy is indefinite/],
    [
      { theory: "micromorphic", ...elastic, mindlin: { b2: 1, a10: "x - 0.6" } },
      /the energy is indefinite in cell 0 at/,
    ],
    [{ theory: "elasticity", C }, /the energy is indefinite/],
    [{ theory: "elasticity", C11: 1, C12: 2, C44: 1 }, /^materials\[0\].C12: 2 is outside/],
    [
      { theory: "cosserat", ...elastic, coupling: 1, alpha: -1, beta: 1, gamma: 1 },
      /^materials\[0\].alpha: -1 is below/,
    ],
  ])("is refused: %j", async (material, message) => {
    expect(
      await messageOf(
        body(
          mappedBox("quad", 2, (x) => x),
          [{ type: "clamp", where: "xmin" }],
          material,
        ),
      ),
    ).toMatch(message);
  });
});

it("reports progress, can be cancelled, and solves again afterwards", async () => {
  const problem = parseProblem(FILE);
  const phases = [];
  const controller = new AbortController();
  const onProgress = ({ phase }) => phases.push(phase) && phase === "factorisation" && controller.abort();
  expect((await errorOf(() => solve(problem, { onProgress, signal: controller.signal }))).code).toBe("cancelled");
  expect(phases).toEqual(expect.arrayContaining(["mesh", "model", "ordering", "assembly"]));
  expect(phases.at(-1)).toBe("factorisation");
  expect((await solve(problem)).stats.unknowns).toBe(2 * 45 + 4 * 15);
});
