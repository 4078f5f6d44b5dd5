// Orientations of grains as unit quaternions: from any form, from Neper's descriptors, or at random.
import { InputError, type Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import { cos, sin } from "../../kernel/math.js";
import { randomPoints } from "../../mesh/generators/tessellation.js";
import type { Orientations } from "../../mesh/mesh.js";
import { readerAt } from "../../theory/material.js";
import { orientation } from "../../theory/orientation.js";
import type { ParameterScope } from "../input/parameters.js";

type OrientationInput = Parameters<typeof orientation.read>[0];

interface Form {
  width: number;
  input(row: number[]): OrientationInput;
}

export const FORMS = {
  bunge: { width: 3, input: (angles) => angles },
  quaternion: { width: 4, input: (quaternion) => ({ quaternion }) },
  rodrigues: { width: 3, input: (rodrigues) => ({ rodrigues }) },
  matrix: { width: 9, input: (row) => ({ matrix: [0, 3, 6].map((k) => row.slice(k, k + 3)) }) },
} satisfies Record<string, Form>;

export const inverted = ([w, x, y, z]: number[]): number[] => [w, -x, -y, -z];

/** The entries of g give 4 q q', whose row with the largest diagonal is the most accurate multiple of q. */
export function quaternionOf(input: OrientationInput, parameters: ParameterScope, path: Path): number[] {
  const source = {
    geometry: "3d",
    number: (formula: string | number, at: Path) => parameters.expression(formula, at, "constant"),
  } as const;
  const g = orientation.read(input, readerAt(source, path, { path, requirements: [], cautions: [] }));
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = g.entries.map(({ value }) => value!);
  const rows = [
    [1 + xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, 1 + xx - yy - zz, xy + yx, xz + zx],
    [zx - xz, xy + yx, 1 - xx + yy - zz, yz + zy],
    [xy - yx, xz + zx, yz + zy, 1 - xx - yy + zz],
  ];
  const best = rows.reduce((k, row, i) => (row[i] > rows[k][k] ? i : k), 0);
  if (!rows.flat().every(Number.isFinite)) throw new InputError("invalid-value", "these numbers are too large", path);
  return rows[best].map((entry) => entry / (2 * Math.sqrt(rows[best][best])));
}

const NEPER_FORMS = new Map<string, Form>([
  ["rodrigues", FORMS.rodrigues],
  ["quaternion", FORMS.quaternion],
  ["rotmat", FORMS.matrix],
  ["euler-bunge", FORMS.bunge],
  ["euler-kocks", { width: 3, input: ([psi, theta, phi]) => [psi + 90, theta, 90 - phi] }],
  ["euler-roe", { width: 3, input: ([psi, theta, phi]) => [psi + 90, theta, phi - 90] }],
  ["axis-angle", { width: 4, input: ([x, y, z, degrees]) => turnAbout([x, y, z], (degrees * Math.PI) / 360) }],
]);

const turnAbout = (axis: number[], half: number): OrientationInput => ({
  quaternion: [cos(half), ...axis.map((component) => component * sin(half))],
});

/**
 * Neper's usual convention is ours. Up to the file version 2.2 it was called active, and since then passive. The
 * releases that wrote no version are older than that. `owner` names the grain or the element in messages.
 */
export function neperOrientation(
  { descriptor, version }: Pick<Orientations, "descriptor" | "version">,
  row: number[],
  owner: string,
  parameters: ParameterScope,
  path: Path,
): number[] {
  const [name, convention] = descriptor.split(":");
  const form = NEPER_FORMS.get(name);
  if (!form) throw unknownName("descriptor of orientations", name, NEPER_FORMS.keys(), path);
  if (convention !== undefined && convention !== "active" && convention !== "passive")
    throw unknownName("convention", convention, ["active", "passive"], path);
  const [major, minor = 0] = (version ?? "").split(".").map(Number);
  if (version !== undefined && !major)
    throw new InputError("invalid-mesh", `the $MeshVersion '${version}' is no version, such as 2.3`, path);
  if (row.length !== form.width)
    throw new InputError("invalid-mesh", `${owner} has ${row.length} numbers, but ${name} takes ${form.width}`, path);
  const usual = major > 2 || (major === 2 && minor > 2) ? "passive" : "active";
  const q = quaternionOf(form.input(row), parameters, path);
  return (convention ?? usual) === usual ? q : inverted(q);
}

/** Keeps a texture independent of the tessellation with the same seed. */
const STREAM = 0x5bd1e995;

/** Uniform on the sphere of quaternions (Shoemake, Graphics Gems III, 1992). A grain's does not depend on their count. */
export function randomTexture(count: number, seed: number): number[][] {
  return randomPoints({ origin: [0, 0, 0], size: [1, 2 * Math.PI, 2 * Math.PI] }, count, seed ^ STREAM).map(
    ([share, a, b]) => {
      const r = Math.sqrt(1 - share);
      const s = Math.sqrt(share);
      return [r * cos(a), r * sin(a), s * cos(b), s * sin(b)];
    },
  );
}
