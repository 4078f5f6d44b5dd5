// Mistakes in a typed theory, with their places.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, MindlinError, parseProblem } from "../../../src/index.js";
import { errorOf } from "../../support/problems.js";
import { bar, DISPLACEMENT, exampleText } from "../../support/typed.js";

const file = (lines) => `geometry: 1d
mesh: { generator: box, size: [1], cells: [2] }
materials: [{ theory: mine, mu: 1 }]
theories:
  mine:
    parameters: { mu: positive }
    fields:
      u: { type: vector, order: 2 }
    ${lines.replaceAll("\n", "\n    ")}
`;

/** `§` marks where the error must point. */
async function expectFault(lines, reason) {
  const before = file(lines).split("§")[0].split("\n");
  const error = await errorOf(() => check(parseProblem(file(lines).replace("§", ""))));
  expect(error.reason).toMatch(reason);
  expect([error.line, error.column]).toEqual([before.length, before.at(-1).length + 1]);
  expect(error.message).toContain(`(line ${error.line}, column ${error.column}): `);
}

describe("the column", () => {
  it.each([
    "energy: 1 + §mo",
    'energy:   "1  + §mo"  # mo',
    "energy: 'demand(1, 1, ''mo'') + §mo'",
    'energy: "1 +\\n\\tmu * §mo"',
    "energy: > # mo\n  mu\n\n    + mu *\n  §mo + 1",
    "energy: |-\n  mu\n  + §mo",
    "energy: mu\n  + 2 * §mo",
    "energy: μ + §mo\nlet: { μ: 1 }",
    "energy: a\nlet: { b: 2, a: b + §mo }",
    "description: &shared 1 + §mo\nenergy: *shared",
    "energy: 1\nlayerWidths: [1, 2 * §mo]",
  ])("is found in %j", (lines) => expectFault(lines, /no name 'mo'; did you mean 'mu'/));

  it("is found in JSON, and with Windows' line ends", async () => {
    const json = JSON.stringify(bar({ fields: DISPLACEMENT, energy: 'demand(1, 1, "a") * mo' }));
    expect((await errorOf(() => check(parseProblem(json)))).column).toBe(json.indexOf("mo") + 1);
    const error = await errorOf(() => check(parseProblem(file("energy: >\n  mu\n  + mo").replaceAll("\n", "\r\n"))));
    expect([error.line, error.column]).toEqual([11, 9]);
  });

  it("gives way to an excerpt where there is no file", async () => {
    const { message } = await errorOf(() => check(bar({ fields: DISPLACEMENT, energy: "1 + sim(grad(u))" })));
    expect(message).toBe("theories.mine.energy: at 'sim(grad(u))': no function 'sim'; did you mean 'sin'?");
  });
});

it.each([
  ["mu * (1 + 2§", /expected '\)' at its end/],
  ["mu §mu", /expected an operator, not 'mu'/],
  ["mu §** 2", /write '\^' for '\*\*'/],
  ["grad(u)[i§, j]", /without commas/],
  ["§grad(u)", /expected a number, not a tensor of rank 2/],
  ["norm(grad(u) §+ u)", /this adds a tensor of rank 2 and a vector/],
  ["norm(grad(u) §- mu)", /multiply the number by identity/],
  ["trace(grad(u) §* grad(u))", /multiply two tensors with dot/],
  ["1 + trace(§u)", /expected a tensor of rank 2, not a vector/],
  ["sqrt(§u)", /expected a number, not a vector/],
  ["hooke(§u, 1, 1)", /expected a tensor of rank 2, not a vector/],
  ["§u^2", /expected a number, not a vector/],
  ["u.§xy", /no component 'xy'/],
  ["mu.§x", /a number has no component/],
  ["1 + §inner(u)", /inner takes 2 arguments, not 1/],
  ["§mu(2)", /'mu' is a number, not a function/],
  ["u[§ij]", /a vector takes 1 index, not 2/],
  ["u[§0]", /indices of a tensor are letters/],
  ["sum(each(i, range(3), grad(u)[§ii]))", /'i' is a variable here/],
  ["§thickness", /does not see the problem's parameters/],
  ["§t", /keep it as history/],
  ["§u[i]", /has the free index i; sum over each/],
  ["u[i] * u[i] §* u[i]", /the index i stands more than twice/],
  ["(u[i] §+ u[j]) * u[i]", /one term has the free index i, and the next has the free index j/],
  ["u[i] §* u", /give indices to both/],
  ["norm(§grad(grad(u)))^2", /declare 'u' with derivatives: 2/],
  ["norm(§grad(sym(grad(u))))^2", /declare 'u' with derivatives: 2/],
  ["norm(§grad(frozen(u)))^2", /frozen values have no gradient/],
  ["§old(u.x)", /old cannot be used in energy/],
  ["1 + §dt", /'dt' is not known in energy/],
  ["§nx", /'nx' is not known in energy/],
  ["1 + §energy", /in a circle: energy -> energy/],
  ["§conjugate(mu, u).x", /does not mention 'u'/],
  ["if(u.x > 0, 1, §u)", /expected a number, not a vector/],
  ["(([1, 2])[§2])", /has 2 entries, counted from 0/],
  ["§range(1e9)", /the limit is 1000 entries/],
  ["norm(§zeros(9))", /the limit is 8 indices/],
  ["1 + mu §/ 0", /divides by zero/],
  ["1 + §sqrt(-mu)", /not a number/],
])("refuses the energy %s", (formula, reason) => expectFault(`energy: ${formula}`, reason));

it.each([
  ["energy: a.xx\nlet:\n  a[ij]: §u[i]", /expected the free indices i and j, and this has the free index i/],
  ["energy: a.xx\nlet:\n  a[ij]: §grad(u)", /without indices/],
  ["energy: a\nlet:\n  a: b\n  b: 1 + §a", /in a circle: a -> b -> a/],
  ["energy: §f\nlet:\n  f(a): a", /'f' is a function; call it, as in f\(a\)/],
  ["energy: 1\nlayerWidths: [§u.x]", /'u' is not known in layerWidths/],
  ["energy: 1\ndamping: norm(§u)^2", /write rate\(u\)/],
  ["energy: 1\nhistory: { p: scalar }\nupdate: { p: §u }", /expected a number, not a vector/],
  ["energy: 1\nhistory: { p: scalar }\nupdate: { p: 1 + §p }", /p -> p; old\(...\) is a value at the start/],
  [
    "energy: norm(§grad(p))^2\nhistory: { p: scalar }\nupdate: { p: u.x }",
    /history, local solutions and frozen values have no gradient/,
  ],
  ["energy: 1\ndissipation: f(u.x)\nlet:\n  f(a): a - §old(a)", /old cannot reach into the argument 'a'/],
  ["energy: s\nlet:\n  s: { type: root, low: 0, high: 1, residual: §mu }", /does not depend on its unknown 's'/],
  ["energy: s.x\nlet:\n  s: { type: system, guess: u, residual: §s.x }", /expected a vector, not a number/],
])("refuses %j", expectFault);

it.each([
  [{ energy: undefined }, /^theories.mine: the key 'energy' is missing/],
  [{ enrgy: 1 }, /did you mean 'energy'/],
  [{ fields: { u: { type: "vector" } } }, /^theories.mine.fields.u: .*'order' is missing/],
  [
    { fields: { u: { type: "vector", order: 2, symmetric: true } } },
    /^theories.mine.fields.u.symmetric: only a tensor/,
  ],
  [{ fields: { u: { type: "vector", order: 7 } } }, /order/],
  [{ fields: { u: { type: "vector", order: 2, derivatives: 9 } } }, /^theories.mine.fields.u.derivatives: /],
  [{ fields: { u: { type: "vector", order: 2, follows: "v" } } }, /follows 'v'/],
  [
    { fields: { ...DISPLACEMENT, a: { type: "tensor", order: 1, without: ["zq"] } } },
    /^theories.mine.fields.a.without\[0\]: no component 'zq'/,
  ],
  [{ fields: { ...DISPLACEMENT, a: { type: "scalar", order: 1, when: "x > 0" } } }, /must be a constant/],
  [
    { history: Object.fromEntries([..."abcdefghijklm"].map((name) => [name, { type: "tensor", rank: 4 }])) },
    /^theories.mine.history.m: the limit is 1000 components/,
  ],
  [{ fields: { a: { type: "tensor", rank: 4, order: 6, derivatives: 5 } } }, /the limit is 8 indices/],
  [{ fields: { ...DISPLACEMENT, a: { type: "scalar", order: 1, axial: true } } }, /the scalar 'a' vanishes in 1d/],
  [{ quantities: { energy: "identity" } }, /'energy' must be a scalar/],
  [
    { fields: { ...DISPLACEMENT, a: { type: "scalar", order: 1, plastic: "tangential" } } },
    /the scalar 'a' has no direction/,
  ],
  [{ parameters: { t: "real" } }, /^theories.mine.parameters.t: 't' has a meaning of its own/],
  [{ parameters: { where: "real" } }, /materials use for something else/],
  [{ parameters: { u: "real" } }, /^theories.mine.fields.u: 'u' is a parameter already/],
  [{ moduli: "isotropic", let: { mu: 1 } }, /^theories.mine.let.mu: 'mu' is a parameter already/],
  [{ let: { "a b": 1 } }, /write a name of letters/],
  [{ let: { a: 1, "a[i]": "u[i]" } }, /'a' is defined twice/],
  [{ history: { p: "scalar" } }, /^theories.mine.history.p: give its new value under update/],
  [{ history: { path: "scalar" }, update: { pth: 1 } }, /no history variable 'pth'; did you mean 'path'/],
  [{ initial: { v: 1 } }, /^theories.mine.initial.v: no field or history variable 'v'/],
])("refuses the keys %j", async (change, message) => {
  expect(
    (await errorOf(() => check(bar({ fields: DISPLACEMENT, energy: "norm(grad(u))^2", ...change })))).message,
  ).toMatch(message);
});

it("refuses the name of a built-in theory", async () => {
  const error = await errorOf(() => check({ ...bar({}), theories: { j2: {} } }));
  expect(error.message).toBe("theories.j2: there already is a theory 'j2'; rename yours");
});

it.each(["constructor", "toString"])("takes %s for no part of JavaScript", async (name) => {
  const plain = { fields: DISPLACEMENT, energy: "norm(grad(u))^2" };
  await check({ ...bar({}, { theory: name }), theories: { [name]: plain } });
  for (const change of [{ parameters: { [name]: "real" } }, { history: { [name]: "scalar" } }])
    expect((await errorOf(() => check(bar({ ...plain, ...change })))).reason).toMatch(/JavaScript reserves this name/);
  for (const change of [{ energy: name }, { energy: `${name}(1)` }, { energy: `u.${name}` }, { extends: name }])
    expect((await errorOf(() => check(bar({ ...plain, ...change })))).code).toBe("unknown-name");
});

describe("limits", () => {
  const chain = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, k) => entry(k)));
  it.each([
    ["a function that calls itself", "f(1)", { "f(a)": "f(a)" }],
    ["functions that double", "f40(1)", { "f0(a)": "a", ...chain(40, (k) => [`f${k + 1}(a)`, `f${k}(a) + f${k}(a)`]) }],
    ["a long chain of names", "a5000", { a0: 1, ...chain(5000, (k) => [`a${k + 1}`, `a${k}`]) }],
    [
      "derivatives of derivatives",
      "a40",
      { v: "u.x", a0: "exp(sin(v))", ...chain(40, (k) => [`a${k + 1}`, `conjugate(a${k}^2, v)`]) },
    ],
    ["many unknowns", "s[0]", { s: { type: "system", guess: "range(101)", residual: "s" } }],
  ])("stop %s", async (_, energy, definitions) => {
    const error = await errorOf(() => check(bar({ fields: DISPLACEMENT, let: definitions, energy })));
    expect([error.code, error.path[0]]).toEqual(["too-large", "theories"]);
  });
});

it("answers mutated theories with a typed error or a size", async () => {
  const words =
    "u e p dp old( grad( conjugate( if( sum( [ij] [ ] ( ) , . * ^ - ' 0 1e308 identity energy t: xx true".split(" ");
  const mutated = (text) => {
    const [start, end] = ["\ntheories:", "\ngeometry:"].map((key) => text.indexOf(key));
    const edit = fc.tuple(fc.noBias(fc.integer({ min: start, max: end })), fc.nat(3), fc.constantFrom("", ...words));
    return fc
      .array(edit, { maxLength: 2 })
      .map((edits) => edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text));
  };
  const outcomes = new Set();
  const texts = fc.oneof(
    ...["cosserat", "j2", "gradient-plasticity", "voids"].map((name) => mutated(exampleText(name))),
  );
  const property = fc.asyncProperty(texts, async (text) => {
    try {
      outcomes.add((await check(parseProblem(text))).unknowns > 0);
    } catch (error) {
      // A cause is an error of JavaScript that was only wrapped.
      if (!(error instanceof MindlinError) || error.code === "internal" || error.cause) throw error;
      outcomes.add(error.column ? "column" : "line");
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
  expect(outcomes).toEqual(new Set([true, "column", "line"]));
});
