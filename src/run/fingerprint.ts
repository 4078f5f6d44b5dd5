// What tells a checkpoint's problem from another. It rests on what the user gave, and not on what the package makes of
// that, so that it outlives a release.
import { digest, digestOf } from "../formats/digest.js";
import { type Files, findFile } from "../formats/files.js";
import type { Laws } from "../model/laws/laws.js";
import type { Discretisation } from "./discretise.js";

/** The inputs of a run that its problem only names, those of its cells included. */
export class Sources {
  private readonly files = new Map<string, string>();
  private readonly constants: Float64Array[] = [];

  /** The same files, of which those that are read are noted. */
  noting(files: Files | undefined): Files {
    return async (name) => {
      const content = await findFile(files, name);
      if (content !== undefined && !this.files.has(name)) this.files.set(name, digest([content]));
      return content;
    };
  }

  copy(): Sources {
    return new Sources().include(this);
  }

  include(other: Sources): this {
    for (const [name, hash] of other.files) if (!this.files.has(name)) this.files.set(name, hash);
    this.constants.push(...other.constants);
    return this;
  }

  /** A user's theory is known by the numbers in its tapes. */
  noteTheories({ all, placements }: Laws, isUsers: (material: number) => boolean): void {
    for (const { residual, advance } of all.filter((_, k) => isUsers(placements[k].material)))
      this.constants.push(Float64Array.from([...residual.tape.constants, ...advance.tape.constants]).sort());
  }

  toJSON(): object {
    return { files: Object.fromEntries(this.files), theories: this.constants };
  }
}

/** A result keeps the function, so it must not close over the model and its kernel. */
export function fingerprintOf({ problem, parameters, model, sources }: Discretisation): () => string {
  const { points, blocks } = model.body.mesh;
  return lazyDigest({
    problem: {
      ...problem,
      parameters: undefined,
      $schema: undefined,
      format: undefined,
      description: undefined,
      solver: undefined,
    },
    parameters: parameters.values,
    mesh: [points, ...blocks.map(({ nodes }) => nodes), model.body.materialOfCell],
    grains: model.body.grains?.flatMap((data) => (data ? [data.ofCell, data.values] : [])),
    sources,
  });
}

function lazyDigest(data: object): () => string {
  let known: string | undefined;
  return () => (known ??= digestOf(data));
}
