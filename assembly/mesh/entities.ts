// Numbers the things that cells share (sides, nodes of a higher order) by what they are made of: up to four vertices,
// each with a weight below 64.
import { Ints } from "../memory";

@unmanaged
export class EntityTable {
  /** A hash table with chaining. A bucket holds its last entity, and an entity the one before it: each plus one. */
  capacity: i32;
  buckets: Ints;
  previous: Ints;
  /** Four sorted keys per entity. */
  keys: Ints;
  count: i32;
}

/**
 * Numbers `size` entities in each cell and returns the total so far. `template` has four pairs (local vertex or -1,
 * weight) per entity; one with no vertex belongs to its cell alone. Unless `insert`, an unknown entity gets -1.
 */
export function numberEntities(
  table: EntityTable,
  connectivity: Ints,
  nodesPerCell: i32,
  cells: i32,
  template: Ints,
  size: i32,
  insert: i32,
  numbers: Ints,
): i32 {
  for (let cell = 0; cell < cells; cell++) {
    for (let e = 0; e < size; e++) {
      const pairs = template.from(8 * e);
      if (pairs[0] < 0) numbers[cell * size + e] = table.count++;
      else numbers[cell * size + e] = lookUp(table, connectivity.from(cell * nodesPerCell), pairs, insert);
    }
  }
  return table.count;
}

/** 2^64 over the golden ratio, for Knuth's multiplicative hashing. */
const GOLDEN: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

function keyOf(nodes: Ints, pair: Ints): i32 {
  const vertex = pair[0] < 0 ? -1 : nodes[pair[0]];
  return vertex < 0 ? -1 : (vertex << 6) | pair[1];
}

/** Sorts the keys by a network of five comparisons. */
function sortedKeys(nodes: Ints, pairs: Ints): v128 {
  const a = keyOf(nodes, pairs);
  const b = keyOf(nodes, pairs.from(2));
  const c = keyOf(nodes, pairs.from(4));
  const d = keyOf(nodes, pairs.from(6));
  const low = max(min(a, b), min(c, d));
  const high = min(max(a, b), max(c, d));
  return i32x4(min(min(a, b), min(c, d)), min(low, high), max(low, high), max(max(a, b), max(c, d)));
}

/**
 * Hashes the keys relative to the greatest vertex, and adds that vertex. Like entities of neighbouring cells then fall
 * into neighbouring buckets, which are in the cache.
 */
function bucketOf(key: v128, capacity: i32): i32 {
  const vertex = i32x4.extract_lane(key, 3) >> 6;
  const relative = v128.or(i32x4.sub(key, i32x4.splat(vertex << 6)), i32x4.shr_s(key, 31));
  const half = <u64>i64x2.extract_lane(relative, 0) * GOLDEN;
  // Only the high bits of a product depend on all of its factors' bits.
  const hash = ((half ^ (half >> 32) ^ (<u64>i64x2.extract_lane(relative, 1))) * GOLDEN) >> 33;
  return (<u32>hash + <u32>vertex) % <u32>capacity;
}

function lookUp(table: EntityTable, nodes: Ints, pairs: Ints, insert: i32): i32 {
  const key = sortedKeys(nodes, pairs);
  const bucket = bucketOf(key, table.capacity);
  for (let entity = table.buckets[bucket] - 1; entity >= 0; entity = table.previous[entity] - 1) {
    if (!v128.any_true(v128.xor(key, v128.load(changetype<usize>(table.keys.from(4 * entity)))))) return entity;
  }
  if (!insert) return -1;
  v128.store(changetype<usize>(table.keys.from(4 * table.count)), key);
  table.previous[table.count] = table.buckets[bucket];
  table.buckets[bucket] = ++table.count;
  return table.count - 1;
}
