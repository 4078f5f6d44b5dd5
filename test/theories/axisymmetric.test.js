// Every theory of a solid against the same problem in a geometry that has no connection terms.
import { describe, it } from "vitest";
import { MATERIALS } from "../support/materials.js";
import { expectClose, mappedBox, outputsOf } from "../support/problems.js";

const SAMPLES = Object.assign(
  {},
  ...Object.values(import.meta.glob("./samples/*.js", { eager: true, import: "default" })),
);
const ELASTIC = ["incompressible", "cosserat", "short micromorphic", "general micromorphic"];
const PLASTIC = [
  "J2 with mixed hardening",
  "Gudmundson",
  "distortion gradient",
  "Borg",
  "aifantis-plasticity",
  "jebahi-forest",
  "viscoplastic-grains",
  "Voyiadjis-Song with heat and a surface law",
];

describe("a ring against a thin wedge of it in 3D", () => {
  const ANGLE = 0.02;
  const section = ([a, b]) => [0.5 + a + 0.2 * b, b];
  const radius = "sqrt(x^2 + z^2)";

  function ring(isWedge, material, load, more) {
    const turned = (point) => [
      section(point)[0] * Math.cos(ANGLE * point[2]),
      point[1],
      section(point)[0] * Math.sin(ANGLE * point[2]),
    ];
    const at = [...section([0.5, 0.5]), ...(isWedge ? [0] : [])];
    const share = isWedge ? (2 * Math.PI) / ANGLE : 1;
    return outputsOf({
      geometry: isWedge ? "3d" : "axisymmetric",
      mesh: isWedge ? mappedBox("hexahedron27", [1, 2, 1], turned) : mappedBox("quad9", [1, 2], section),
      materials: [material],
      conditions: [
        { type: "clamp", where: "ymin" },
        { type: "pressure", where: "xmin", value: `${load} * t` },
        { type: "pressure", where: "ymax", value: `${-load / 2} * t * ${radius}` },
        ...(isWedge ? [{ type: "symmetry", where: ["zmin", "zmax"] }] : []),
        ...(more?.conditions ?? []),
      ],
      analysis: { steps: more ? 2 : 1 },
      outputs: {
        ...Object.fromEntries(["u.x", "u.y"].map((name) => [name, { probe: name, at }])),
        hoop: { mean: "stress.zz" },
        energy: { integral: `${share} * energy` },
        force: { reaction: `${share} * u.y`, where: "ymin" },
        ...(more && { flow: { mean: "norm(dev(strain) - dev(stress) * 1.3 / 400) / norm(strain)" } }),
      },
    });
  }

  async function compare(tolerance, ...given) {
    const section = await ring(false, ...given);
    const wedge = await ring(true, ...given);
    for (const name of Object.keys(wedge)) expectClose(section[name], wedge[name], tolerance);
  }

  it.each(ELASTIC)("%s", (name) => compare(2e-3, MATERIALS[name], 1));
  // The terms that stabilise the mixed element depend on the size of a cell, which differs between the two.
  it("strain gradient", () => compare(2e-3, { ...MATERIALS["five constants"], stabilisation: 0, penalty: 1e6 }, 1));
  it("ramaswamy-aravas", () =>
    compare(2e-3, { ...SAMPLES["ramaswamy-aravas"].material, yieldStress: 1, g: "1 + 40 * p", g2: -1 }, 3, {}));
  it.each(PLASTIC)("%s", (name) => compare(2e-3, SAMPLES[name].material, 3, SAMPLES[name]));
});

describe("a solid cylinder against a disc in plane strain", () => {
  it.each(["five constants", "general micromorphic", "Gudmundson", "viscoplastic-grains"])("%s", async (name) => {
    const { material } = SAMPLES[name] ?? { material: MATERIALS[name] };
    const run = (geometry, mesh, outer, mirrors, force, hoop) =>
      outputsOf({
        geometry,
        mesh,
        materials: [material],
        conditions: [
          { type: "symmetry", where: mirrors },
          { type: "microhard", where: outer },
          { type: "body-force", value: force },
        ],
        analysis: { steps: 2 },
        outputs: {
          u: {
            probe: "u.x",
            at: [
              [0.5, 0],
              [1, 0],
            ],
          },
          hoop: {
            probe: hoop,
            at: [
              [0, 0],
              [0.5, 0],
            ],
          },
          energy: { mean: "energy" },
        },
      });
    const strip = { generator: "box", size: [1, 0.1], cells: [12, 1] };
    const quarter = { generator: "disc", radius: 1, cells: { radial: 6, around: 6 }, symmetry: ["x", "y"] };
    const revolved = await run("axisymmetric", strip, "xmax", ["ymin", "ymax"], ["15 * t * x", 0], "stress.zz");
    const disc = await run(
      "plane-strain",
      quarter,
      "outer",
      ["xmin", "ymin"],
      ["15 * t * x", "15 * t * y"],
      "stress.yy",
    );
    for (const key of Object.keys(disc)) expectClose(revolved[key], disc[key], 3e-3);
  });
});
