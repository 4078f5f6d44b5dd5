import { isLimited } from "../base/budget.js";
import { Arena } from "./arena.js";
import { type Block, Doubles, Ints, List, Struct } from "./block.js";
import { type Functions, layouts, type Records } from "./generated/bindings.js";
import { metered } from "./metering.js";
import { type Instance, instantiate } from "./module.js";
import { ThreadPool } from "./thread-pool.js";

export type { Doubles, Ints, List, Records, Struct };
export { availableThreads } from "./thread-pool.js";
export { MEMORY_LIMIT, tooLarge } from "./arena.js";
export {
  SubtreePlan,
  CellStatus,
  CellTask,
  Elimination,
  Fault,
  Form,
  FrontBlocking,
  GeometryRegister,
  JobKind,
  LanczosCount,
  NEWTON,
  Op,
  PencilFault,
  Plan,
  RodEnd,
  RowKind,
  TileTask,
} from "./generated/bindings.js";

/** Allocates kernel memory, zeroed, and releases all of it at once. */
export class Scope {
  /** The kernel's functions. */
  readonly call: Functions;
  private addresses: number[] = [];

  private readonly memory: WebAssembly.Memory;

  protected constructor(
    private readonly instance: Instance,
    private readonly arena: Arena,
    readonly pool: ThreadPool,
    /** The scopes of its family that hold memory. */
    private readonly family?: Set<Scope>,
  ) {
    this.call = instance.functions;
    this.memory = instance.memory;
  }

  /** Bytes in use by all scopes of this kernel, gaps included. */
  get bytes(): number {
    return this.arena.extent;
  }

  get bytesInGaps(): number {
    return this.arena.inGaps;
  }

  doubles(content: number | ArrayLike<number>): Doubles {
    const length = typeof content === "number" ? content : content.length;
    const block = new Doubles(this.memory, this.allocate(8 * length), length);
    if (typeof content !== "number") block.view.set(content);
    return block;
  }

  ints(content: number | ArrayLike<number>): Ints {
    const length = typeof content === "number" ? content : content.length;
    const block = new Ints(this.memory, this.allocate(4 * length), length);
    if (typeof content !== "number") block.view.set(content);
    return block;
  }

  struct<Name extends keyof Records>(name: Name, fields: Records[Name]): Struct<Name> {
    const values = fields as Record<string, Block | number | null>;
    return new Struct(this.memory, this.words(layouts[name].map((field) => values[field])));
  }

  list<Name extends string>(items: readonly Struct<Name>[]): List<Name> {
    return new List(this.memory, this.words([items.length, ...items]));
  }

  /** A scope in the same memory with a lifetime of its own. */
  open(): Scope {
    return new Scope(this.instance, this.arena, this.pool, this.family);
  }

  /** The first of a family: all scopes that are opened from it, or from those, end with `releaseFamily`. */
  openFamily(): Scope {
    return new Scope(this.instance, this.arena, this.pool, new Set());
  }

  /** The same for work that one thread does by itself. */
  alone(): Scope {
    return new Scope(this.instance, this.arena, new ThreadPool({ ...this.instance }, 1), this.family);
  }

  release(): void {
    for (const address of this.addresses.reverse()) this.arena.release(address);
    this.addresses = [];
    this.family?.delete(this);
  }

  releaseFamily(): void {
    for (const scope of [...(this.family ?? [this])].reverse()) scope.release();
  }

  /** Begins another solve in this kernel. Its budget pays for the memory that is in use. */
  resume(): void {
    this.pool.helped = 0;
    this.arena.chargeAnew();
  }

  /** Runs `action` with a scope that lasts until it returns, or until its promise settles. */
  temporary<T>(action: (scratch: Scope) => T): T {
    const scratch = this.open();
    let pending = false;
    try {
      const result = action(scratch);
      if (!(result instanceof Promise)) return result;
      pending = true;
      return result.finally(() => scratch.release()) as T;
    } finally {
      if (!pending) scratch.release();
    }
  }

  private allocate(bytes: number): number {
    const address = this.arena.allocate(bytes);
    if (this.addresses.push(address) === 1) this.family?.add(this);
    return address;
  }

  private words(values: readonly (Block | number | null)[]): number {
    return this.ints(values.map(Number)).valueOf();
  }
}

/** An instance of the kernel with a memory to itself. It goes when nothing refers to it, and its pool has stopped. */
export class Kernel extends Scope {
  constructor(threads = 1) {
    const shared = threads > 1 ? sharedInstance() : undefined;
    const instance = shared ?? instantiate();
    if (isLimited()) instance.functions = metered(instance.functions);
    super(
      instance,
      new Arena(instance.memory, instance.functions.heapBase()),
      new ThreadPool(instance, shared ? threads : 1),
    );
  }
}

/** A shared memory reserves all its addresses at once, which small devices refuse. */
function sharedInstance(): Instance | undefined {
  try {
    return instantiate(true);
  } catch {
    return undefined;
  }
}
