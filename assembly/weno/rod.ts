// Two coupled waves in characteristic form. Each field y, beside the other one z, has an invariant v:
//   y_t - c y_x = S = v + cross z + direct y,      v_t + c v_x = onOwn y + onOther z - cross S(z) - direct S(y).
// So the fields travel to the left, and the invariants to the right.
import { Doubles } from "../memory";
import { fieldChanges, invariantChanges, setGhosts } from "./slopes";

/** What each field has at each point. Its flux is impedance c y_x + coupling z. */
export enum RodTerm {
  Speed,
  Cross,
  Direct,
  OnOwn,
  OnOther,
  Impedance,
  Coupling,
  Count,
}

/** What each field has at each end. The force of a surface law is drive + springs . fields + dashpot y_t. */
export enum RodEnd {
  Drive,
  OwnSpring,
  OtherSpring,
  Dashpot,
  Load,
  IsHeld,
  /** Given if the field is held. The others from here on are results. */
  Rate,
  Resistance,
  Reaction,
  Count,
}

/** A state holds the two fields and then the two invariants, `stride` apart, with room for ghosts around each. */
@unmanaged
export class Rod {
  stride: i32;
  isPeriodic: i32;
  terms: Doubles;
  ends: Doubles;
  /** Room for two variables. */
  work: Doubles;
}

/** How hard a field at the left end is drawn to the waves there. By the eigenvalues, 0.2 to 0.5 is stable and 1 is not. */
const PULL = 0.5;

function termsAt(rod: Rod, i: i32, field: i32): Doubles {
  return rod.terms.from((2 * i + field) * RodTerm.Count);
}

/** What the fields add to the invariant in S. */
function offset(rod: Rod, y: Doubles, i: i32, field: i32): f64 {
  const terms = termsAt(rod, i, field);
  return terms[RodTerm.Cross] * y[(1 - field) * rod.stride + i] + terms[RodTerm.Direct] * y[field * rod.stride + i];
}

function source(rod: Rod, y: Doubles, i: i32, field: i32): f64 {
  return y[(2 + field) * rod.stride + i] + offset(rod, y, i, field);
}

/** Sets the rate of a variable to what its transport gives. */
function transport(rod: Rod, y: Doubles, variable: i32, count: i32, spacing: f64, rates: Doubles): void {
  const first = variable * rod.stride;
  setGhosts(y.from(first), count, rod.isPeriodic);
  if (variable < 2) fieldChanges(y.from(first), count, rod.work, rod.work.from(rod.stride));
  else invariantChanges(y.from(first), count, rod.work);
  const factor = -1 / spacing;
  for (let i = 0; i < count; i++)
    rates[first + i] = factor * termsAt(rod, i, variable & 1)[RodTerm.Speed] * rod.work[i];
}

/** Turns the rates of the fields, which stand in the place of the invariants, into those. Overwrites `rates`. */
export function startRod(rod: Rod, y: Doubles, rates: Doubles, count: i32, spacing: f64): void {
  for (let field = 0; field < 2; field++) {
    transport(rod, y, field, count, spacing, rates);
    const v = y.from((2 + field) * rod.stride);
    for (let i = 0; i < count; i++) v[i] -= rates[field * rod.stride + i] + offset(rod, y, i, field);
    if (rod.isPeriodic) v[count - 1] = v[0];
  }
}

/** y_t - n c y_x, which arrives at an end with the outward normal n whatever the condition there. */
function outgoing(rod: Rod, y: Doubles, rates: Doubles, i: i32, field: i32): f64 {
  if (i > 0) return source(rod, y, i, field);
  // On the left that takes y_x, which is known inside, and a cubic through the next four points.
  const values = rod.work;
  for (let k = 0; k <= 4; k++) values[k] = 2 * rates[field * rod.stride + k] - source(rod, y, k, field);
  return rod.isPeriodic ? values[0] : 4 * (values[1] + values[3]) - 6 * values[2] - values[4];
}

/** The outgoing wave and the condition give y_t and y_x at the end i, and with them the inflow. */
function closeEnd(rod: Rod, y: Doubles, rates: Doubles, i: i32, field: i32): void {
  const end = rod.ends.from(((i > 0 ? 2 : 0) + field) * RodEnd.Count);
  const terms = termsAt(rod, i, field);
  const at = field * rod.stride + i;
  const other = y[(1 - field) * rod.stride + i];
  const wave = outgoing(rod, y, rates, i, field);
  const impedance = terms[RodTerm.Impedance];
  const springs = end[RodEnd.Drive] + end[RodEnd.OwnSpring] * y[at] + end[RodEnd.OtherSpring] * other;
  // The reaction is this + (impedance + dashpot) y_t.
  const atRest = (i > 0 ? other : -other) * terms[RodTerm.Coupling] - impedance * wave + springs - end[RodEnd.Load];
  const drag = impedance + end[RodEnd.Dashpot];
  const isFree = !rod.isPeriodic && end[RodEnd.IsHeld] == 0;
  const rate = isFree ? -atRest / drag : rod.isPeriodic ? rates[field * rod.stride] : end[RodEnd.Rate];
  end[RodEnd.Rate] = rate;
  end[RodEnd.Resistance] = springs + end[RodEnd.Dashpot] * rate;
  end[RodEnd.Reaction] = isFree ? 0 : atRest + drag * rate;
  // The field leaves through the left end. Its own c y_x there must be drawn to that of the waves, or the two drift apart.
  const isInflow = i == 0 && !rod.isPeriodic;
  const miss = isInflow ? PULL * (rates[at] - source(rod, y, 0, field) - (wave - rate)) : 0;
  rates[at] = isFree ? rate + miss : rate;
  if (isInflow) y[2 * rod.stride + at] = 2 * rate - wave - (isFree ? 0 : miss) - offset(rod, y, 0, field);
}

/** The rates of a state. Sets its ghosts and the invariants at the inflow too. */
export function rodRates(rod: Rod, y: Doubles, rates: Doubles, count: i32, spacing: f64): void {
  const stride = rod.stride;
  for (let field = 0; field < 2; field++) {
    transport(rod, y, field, count, spacing, rates);
    for (let i = 0; i < count; i++) rates[field * stride + i] += source(rod, y, i, field);
    closeEnd(rod, y, rates, 0, field);
    closeEnd(rod, y, rates, count - 1, field);
  }
  for (let field = 0; field < 2; field++) {
    transport(rod, y, 2 + field, count, spacing, rates);
    const invariantRates = rates.from((2 + field) * stride);
    for (let i = 0; i < count; i++) {
      const terms = termsAt(rod, i, field);
      invariantRates[i] +=
        terms[RodTerm.OnOwn] * y[field * stride + i] +
        terms[RodTerm.OnOther] * y[(1 - field) * stride + i] -
        terms[RodTerm.Cross] * source(rod, y, i, 1 - field) -
        terms[RodTerm.Direct] * source(rod, y, i, field);
    }
    if (rod.isPeriodic) invariantRates[count - 1] = invariantRates[0];
  }
}
