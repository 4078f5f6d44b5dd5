// What the manual says of all theories together: which there are, and what they cost.
import { expect, it } from "vitest";
import { check } from "../../dist/index.js";
import { inPackage, mindlin } from "../support/command.js";
import { nodesOf, pageAt, wordsOf } from "./pages.js";

it("the README lists every theory, of which a bar goes with its solid", () => {
  const names = mindlin(inPackage(""), "theories").stdout.match(/^\S+(?= {2})/gm);
  const listed = nodesOf(pageAt("README.md").tree, "link").flatMap((link) => wordsOf(link).split(", "));
  expect(names).toContain("elasticity");
  expect(names.filter((name) => !name.endsWith("-bar") && !listed.includes(name))).toEqual([]);
});

const gradient = { length: 1 };
const plastic = { yieldStress: 200, hardening: 1000 };
const viscous = { referenceRate: 1, rateSensitivity: 0.1 };
const crystal = { ...plastic, slipSystems: "fcc" };

const PARAMETERS = {
  elasticity: {},
  "strain-gradient": { gradient: { model: "aifantis", length: 1 } },
  cosserat: { ...gradient, coupling: 1e5 },
  micromorphic: { ...gradient, coupling: 1e5 },
  porous: { porosity: 0.2, cellRadius: 1 },
  "stress-gradient": gradient,
  gudmundson: { ...gradient, ...plastic },
  "jebahi-forest": { ...gradient, ...plastic },
  "aifantis-plasticity": { ...gradient, ...plastic },
  "distortion-gradient": { ...gradient, ...plastic, ...viscous, dissipativeLength: 1, spinWeight: 1 },
  "voyiadjis-song": { ...gradient, ...viscous, yieldStress: 200, temperature: 300 },
  borg: { ...plastic, ...viscous, dissipativeLength: 1 },
  "crystal-plasticity": crystal,
  "viscoplastic-grains": { ...gradient, ...plastic, gradientHardening: 1e4 },
  "equivalent-strain-crystal": { ...crystal, gradientModulus: 1 },
  "gurtin-crystal": { ...gradient, ...crystal, ...viscous },
  "micropolar-crystal": { ...gradient, ...crystal, coupling: 1e5, edgeLength: 1 },
  "thermoplastic-crystal": {
    ...viscous,
    slipSystems: "fcc",
    yieldStress: 200,
    dissipativeLength: 1,
    temperature: 300,
    dislocations: { burgers: 1e-3, initial: 1, saturation: 1e3, accumulation: 1 },
  },
};

async function operations(theory, cells) {
  const material = { theory, E: 200e3, nu: 0.3, ...PARAMETERS[theory] };
  if (material.slipSystems && cells.length === 2) material.slipSystems = { angles: [30, -30] };
  const size = await check({
    geometry: cells.length === 2 ? "plane-strain" : "3d",
    mesh: { generator: "box", size: cells.map(() => 1), cells },
    materials: [material],
    conditions: [{ type: "clamp", where: "xmin" }],
  });
  return size.factorOperations;
}

const BOXES = [[24, 24], [5, 5, 5]]; // prettier-ignore
const classical = await Promise.all(BOXES.map((cells) => operations("elasticity", cells)));

const costs = nodesOf(pageAt("docs/choosing-a-theory.md").tree, "table")
  .map(({ children }) => children.map((row) => row.children.map(wordsOf)))
  .flatMap(([header, ...rows]) => (header[2] === "Cost" ? rows.map((row) => row.slice(1, 3)) : []));

it.each(costs)("%s costs %s", async (theory, stated) => {
  // The figures are rounded, as 2.3 is to 2.
  for (const [k, cost] of stated.split(", ").entries())
    expect(Math.abs((await operations(theory, BOXES[k])) / classical[k] / Number(cost) - 1)).toBeLessThan(0.2);
});
