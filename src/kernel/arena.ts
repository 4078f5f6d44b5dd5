import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";

const PAGE = 65536;
const ALIGNMENT = 16;
/** SIMD loops may read a little past the end of an array. */
const SLACK = 128;
/** What an allocation costs of a budget, with the code that fills it, beside its bytes. */
const ALLOCATION_WORK = 1500;

/** What a 32-bit WebAssembly memory can hold, less a margin for small arrays. */
export const MEMORY_LIMIT = 4 * 1024 * 1024 * 1024 - 16 * 1024 * 1024;

export function tooLarge(bytes: number, place: "kernel" | "host"): InputError {
  const size = (bytes / (1024 * 1024 * 1024)).toFixed(2);
  const limit =
    place === "kernel" ? "at once, more than the 4 GiB that WebAssembly can address" : "which is more than can be had";
  return new InputError("too-large", `the problem needs ${size} GiB ${limit}; use fewer cells or symmetry`);
}

/** A first-fit allocator of zeroed ranges in one WebAssembly memory. */
export class Arena {
  /** Free ranges below `top`, in increasing order. */
  private readonly gaps: { start: number; end: number }[] = [];
  private readonly sizes = new Map<number, number>();
  private top: number;
  /** Memory from here on has never been used, so it is zero and its pages need not be touched. */
  private pristine: number;
  /** The solve in hand has been charged for the memory up to here. */
  private charged: number;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly base: number,
  ) {
    this.top = this.pristine = this.charged = Math.ceil(base / ALIGNMENT) * ALIGNMENT;
  }

  /** Bytes up to the end of the last range in use. */
  get extent(): number {
    return this.top;
  }

  /** Bytes of those that are free. */
  get inGaps(): number {
    return this.gaps.reduce((total, { start, end }) => total + end - start, 0);
  }

  chargeAnew(): void {
    charge(0, this.top - this.base);
    this.charged = this.top;
  }

  allocate(bytes: number): number {
    const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
    charge(ALLOCATION_WORK + size / 4);
    const address = this.fromGap(size) ?? this.fromTop(size);
    if (address < this.pristine) {
      new Uint8Array(this.memory.buffer, address, Math.min(size, this.pristine - address)).fill(0);
    }
    this.pristine = Math.max(this.pristine, address + size);
    this.sizes.set(address, size);
    return address;
  }

  release(address: number): void {
    const size = this.sizes.get(address);
    if (size === undefined) throw new Error("released memory that was not allocated");
    this.sizes.delete(address);
    const gap = { start: address, end: address + size };
    let index = this.gaps.findLastIndex(({ start }) => start < address) + 1;
    if (this.gaps[index]?.start === gap.end) gap.end = this.gaps.splice(index, 1)[0].end;
    if (this.gaps[index - 1]?.end === gap.start) gap.start = this.gaps.splice(--index, 1)[0].start;
    if (gap.end === this.top) this.top = gap.start;
    else this.gaps.splice(index, 0, gap);
  }

  private fromGap(size: number): number | undefined {
    const index = this.gaps.findIndex(({ start, end }) => end - start >= size);
    if (index < 0) return undefined;
    const gap = this.gaps[index];
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    return gap.start - size;
  }

  private fromTop(size: number): number {
    const end = this.top + size;
    if (end > MEMORY_LIMIT) throw tooLarge(end, "kernel");
    charge(0, Math.max(0, end - this.charged));
    this.charged = Math.max(this.charged, end);
    const have = this.memory.buffer.byteLength;
    if (end + SLACK > have) {
      // Each growth makes the engine collect garbage, so grow by more than is needed now.
      const wanted = Math.min(end + Math.min(Math.max(have, 16 * PAGE), 512 * PAGE), MEMORY_LIMIT + PAGE);
      try {
        this.memory.grow(Math.ceil((wanted - have) / PAGE));
      } catch {
        throw tooLarge(end, "host");
      }
    }
    this.top = end;
    return end - size;
  }
}
