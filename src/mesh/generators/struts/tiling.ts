// Fills a block of lattice cells with copies of the mesh of one, and with its mirror images where that is a half.
import { charge } from "../../../base/budget.js";
import { requireWithin } from "../../../base/limits.js";
import { cellCount, FACE_WIDTH, type Mesh, pointAt } from "../../mesh.js";
import type { Point } from "../../shapes.js";
import { combinations, product } from "../lattice.js";
import { snap } from "../planar/frame.js";
import { SetCollector } from "../sets.js";
import { cornerOf, type Network } from "./network.js";

/** The place of a copy along one axis. */
interface Slot {
  /** In widths of the mesh, from the origin. */
  index: number;
  isMirrored: boolean;
  /** For the mesh's faces at its least and its greatest coordinate, the side of the block that they lie in. */
  ends: Record<string, string | undefined>;
}

/** Along a halved axis, the copies fill the upper half of the block. */
function slotsOf(count: number, isHalved: boolean): Slot[] {
  return Array.from({ length: count }, (_, k) => {
    const index = isHalved ? count + k : k;
    const isMirrored = isHalved && index % 2 === 0;
    const min = k === 0 ? "min" : undefined;
    const max = k === count - 1 ? "max" : undefined;
    return { index, isMirrored, ends: isMirrored ? { min: max, max: min } : { min, max } };
  });
}

/** `piece` is made of triangles or tetrahedra. */
export function tiled(piece: Mesh, network: Network, repeats: readonly number[], origin: Point): Mesh {
  const [block] = piece.blocks;
  const { type } = block;
  requireWithin("cells", product(repeats) * cellCount(block));
  requireWithin("generatedNodes", (product(repeats) * piece.points.length) / 3);
  const turned = type.nodes.map((vertices) => {
    const image = vertices.map((v) => [0, 2, 1, 3][v]);
    return type.nodes.findIndex((other) => other.length === vertices.length && other.every((v) => image.includes(v)));
  });
  const nodes = new Int32Array(product(repeats) * block.nodes.length);
  const placer = new Placer(piece, network, origin);
  const sets = new SetCollector();
  combinations(repeats.map((count, i) => slotsOf(count, network.isHalved[i]))).forEach((slots, copy) => {
    charge(100 * block.nodes.length, 8 * block.nodes.length);
    const numbers = placer.place(slots);
    const isTurned = slots.filter(({ isMirrored }) => isMirrored).length % 2 === 1;
    block.nodes.forEach((_, k) => {
      const a = k % turned.length;
      nodes[copy * block.nodes.length + k] = numbers[block.nodes[isTurned ? k - a + turned[a] : k]];
    });
    for (let c = 0; c < cellCount(block); c++) sets.addCell(["struts"], copy * cellCount(block) + c);
    for (const { name, members } of piece.sets) {
      const end = /^[xyz]m/.test(name) && slots["xyz".indexOf(name[0])].ends[name.slice(1)];
      const names = name === "wall" ? [name] : end ? ["outer", name[0] + end] : [];
      for (let k = 0; names.length > 0 && k < members.length; k += FACE_WIDTH) {
        const face = Array.from(members.subarray(k, k + piece.dimension), (node) => numbers[node]);
        sets.addFace(names, isTurned ? face.reverse() : face);
      }
    }
  });
  return { ...piece, points: Float64Array.from(placer.points), blocks: [{ type, nodes }], sets: sets.finish() };
}

/** Numbers the nodes of the copies, and joins those that coincide on their faces. */
class Placer {
  readonly points: number[] = [];
  private readonly shared = new Map<string, number>();
  private readonly widths: Point;
  /** Each node of the mesh, from 0 to 1 along each axis. */
  private readonly shares: Point[];

  constructor(
    { points }: Mesh,
    network: Network,
    private readonly origin: Point,
  ) {
    const corner = cornerOf(network);
    this.widths = network.size.map((side, i) => side - corner[i]);
    this.shares = Array.from({ length: points.length / 3 }, (_, node) =>
      corner.map((least, i) => {
        const share = (pointAt(points, node)[i] - least) / this.widths[i];
        return snap(share) % 1 === 0 ? Math.round(share) : share;
      }),
    );
  }

  place(slots: readonly Slot[]): number[] {
    charge(2000 * this.shares.length, 100 * this.shares.length);
    return this.shares.map((given) => {
      const inSlot = given.map((share, i) => (slots[i].isMirrored ? 1 - share : share));
      const key = inSlot.some(Number.isInteger)
        ? inSlot.map((share, i) => slots[i].index + snap(share)).join()
        : undefined;
      if (key && this.shared.has(key)) return this.shared.get(key)!;
      const [x, y, z = 0] = inSlot.map((share, i) => this.origin[i] + (slots[i].index + share) * this.widths[i]);
      const number = this.points.push(x, y, z) / 3 - 1;
      if (key) this.shared.set(key, number);
      return number;
    });
  }
}
