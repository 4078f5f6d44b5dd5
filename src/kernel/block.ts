// Handles to kernel memory. They pass to kernel functions as they are, and stay valid when the memory grows.
import { charge } from "../base/budget.js";

/** What a view costs of a budget. Most loops over cells and nodes in TypeScript take one in each pass. */
const VIEW_WORK = 300;

export abstract class Block {
  constructor(
    protected readonly memory: WebAssembly.Memory,
    protected readonly address: number,
  ) {}

  /** WebAssembly calls this to turn a handle into its argument. */
  valueOf(): number {
    return this.address;
  }
}

export class Doubles extends Block {
  constructor(
    memory: WebAssembly.Memory,
    address: number,
    readonly length: number,
  ) {
    super(memory, address);
  }

  /** The entries in place. Any allocation may detach this view, so do not keep it. */
  get view(): Float64Array {
    charge(VIEW_WORK);
    return new Float64Array(this.memory.buffer, this.address, this.length);
  }

  /** A handle to some of the entries. */
  part(first: number, length = this.length - first): Doubles {
    return new Doubles(this.memory, this.address + 8 * first, length);
  }
}

export class Ints extends Block {
  constructor(
    memory: WebAssembly.Memory,
    address: number,
    readonly length: number,
  ) {
    super(memory, address);
  }

  /** The entries in place. Any allocation may detach this view, so do not keep it. */
  get view(): Int32Array {
    charge(VIEW_WORK);
    return new Int32Array(this.memory.buffer, this.address, this.length);
  }

  /** A handle to some of the entries. */
  part(first: number, length = this.length - first): Ints {
    return new Ints(this.memory, this.address + 4 * first, length);
  }
}

/** An instance of the AssemblyScript class of that name. */
export class Struct<Name extends string> extends Block {
  declare readonly record: Name;
}

/** A list of instances of the AssemblyScript class of that name. */
export class List<Name extends string> extends Block {
  declare readonly element: Name;
}
