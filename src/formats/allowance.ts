// Bounds on what a mesh file may expand to: a few bytes can name a range, a set or another file many times over.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";

const BOUNDS = {
  setMembers: { most: 50_000_000, of: "members in all sets of a mesh" },
  headings: { most: 1_000_000, of: "keywords, tags or sets in a mesh file" },
  entities: { most: 3_000_000, of: "entities, groups and their names in a Gmsh file" },
  includes: { most: 10_000, of: "included files" },
} as const;

/** What each costs a solve with limits of its own. */
const ITEM_WORK = 100;
const ITEM_BYTES = 32;

/** A running total that is refused once it passes its limit. */
export class Allowance {
  private spent = 0;

  constructor(private readonly bound: keyof typeof BOUNDS) {}

  spend(count = 1): void {
    const { most, of } = BOUNDS[this.bound];
    this.spent += count;
    charge(ITEM_WORK * count, ITEM_BYTES * count);
    if (this.spent > most) throw new InputError("too-large", `the limit is ${most} ${of}, and this needs more`);
  }
}
