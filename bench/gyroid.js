// The stiffness of a gyroid sheet, |sin x cos y + sin y cos z + sin z cos x| < 1/2, on trilinear voxels.
// Arguments: the voxels a side, and the solver. Prints one line of JSON.
import { solve } from "../dist/index.js";
import { report } from "./measure.js";

const side = Number(process.argv[2]);
const solver = process.argv[3];
const angles = Array.from({ length: side }, (_, k) => (2 * Math.PI * (k + 0.5)) / side);
const level = (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
const image = angles.map((z) => angles.map((y) => angles.map((x) => Number(Math.abs(level(x, y, z)) < 0.5))));
const phases = [{ name: "pore", void: true }, { name: "solid" }];
const problem = {
  geometry: "3d",
  mesh: { generator: "voxels", size: [1, 1, 1], image, phases, periodic: ["x", "y", "z"], cellType: "hexahedron" },
  materials: [{ theory: "elasticity", E: 1, nu: 0.3, orders: { u: 1 } }],
  analysis: { type: "homogenization" },
  solver,
};
await report(() => solve(problem, { threads: 1 }));
