// Typed views of raw addresses. TypeScript owns the memory: nothing here allocates, and nothing checks a bound.

@unmanaged
export class Ints {
  @inline @operator("[]") get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>i) << 2));
  }
  @inline @operator("[]=") set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>i) << 2), value);
  }
  /** The same array, starting at entry i. */
  @inline from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>i) << 2));
  }
  /** Adds one to entry i and returns its former value. */
  @inline next(i: i32): i32 {
    const value = this[i];
    this[i] = value + 1;
    return value;
  }
  @inline fill(value: i32, count: i32): void {
    for (let i = 0; i < count; i++) this[i] = value;
  }
  @inline copy(source: Ints, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>count) << 2);
  }
}

/** Numbers in double or single precision. */
@unmanaged
export class Reals<T> {
  @inline @operator("[]") get(i: i32): T {
    return load<T>(this.at(i));
  }
  @inline @operator("[]=") set(i: i32, value: T): void {
    store<T>(this.at(i), value);
  }
  /** The address of entry i. */
  @inline at(i: i32): usize {
    return changetype<usize>(this) + ((<usize>i) << alignof<T>());
  }
  /** The same array, starting at entry i. */
  @inline from(i: i32): Reals<T> {
    return changetype<Reals<T>>(this.at(i));
  }
  /** The entries from i on that fill a SIMD register: two doubles or four singles. */
  @inline vector(i: i32): v128 {
    return v128.load(this.at(i));
  }
  @inline setVector(i: i32, value: v128): void {
    v128.store(this.at(i), value);
  }
  @inline swap(i: i32, j: i32): void {
    const value = this[i];
    this[i] = this[j];
    this[j] = value;
  }
  /**
   * Reads one number of each cache line, in order. WebAssembly has no prefetch, and a loop that goes through several short
   * columns at once, or backwards, would wait for each line in turn.
   */
  @inline fetch(count: i32): void {
    for (let at = this.at(0), end = this.at(count); at < end; at += 64) load<i32>(at);
  }
  @inline clear(count: i32): void {
    memory.fill(this.at(0), 0, (<usize>count) << alignof<T>());
  }
  @inline copy(source: Reals<T>, count: i32): void {
    memory.copy(this.at(0), source.at(0), (<usize>count) << alignof<T>());
  }
}

export type Doubles = Reals<f64>;

/** Memory that holds numbers of the given precision. */
export function reals<T>(memory: Doubles): Reals<T> {
  return changetype<Reals<T>>(memory);
}

export class Simd {
  /** Entries in a register. */
  @inline static width<T>(): i32 {
    return 16 >> (<i32>alignof<T>());
  }
  @inline static addProduct<T>(sum: v128, a: v128, b: v128): v128 {
    return v128.add<T>(sum, v128.mul<T>(a, b));
  }
  @inline static subtractProduct<T>(sum: v128, a: v128, b: v128): v128 {
    return v128.sub<T>(sum, v128.mul<T>(a, b));
  }
  @inline static total<T>(x: v128): T {
    if (sizeof<T>() == 8) return <T>(f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1));
    return <T>(
      (f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + (f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3)))
    );
  }
}

/** A counted list of records. */
@unmanaged
export class List<T> {
  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this));
  }
  @inline @operator("[]") get(i: i32): T {
    return changetype<T>(load<usize>(changetype<usize>(this) + ((<usize>i) << 2), 4));
  }
}

/** The first address past the module's own tables. */
export function heapBase(): usize {
  return __heap_base;
}
