// A checkpoint of format 1 may be of a parallelogram or a hexagon whose opposite sides were divided each by itself.
// It resumes on that mesh.
import type { MeshInput } from "../problem/schema/mesh.js";

/** The same mesh without the pairing of sides, if it has an outline that could be paired. */
export function unpaired(mesh: MeshInput | undefined): MeshInput | undefined {
  if (!mesh || !("generator" in mesh)) return undefined;
  if (mesh.generator === "extrusion") {
    const section = unpaired(mesh.section);
    return section && ({ ...mesh, section } as MeshInput);
  }
  if (mesh.generator !== "shapes" || mesh.outline.type !== "polygon" || mesh.periodic?.length) return undefined;
  return { ...mesh, outline: { ...mesh.outline, isUnpaired: true } } as MeshInput;
}
