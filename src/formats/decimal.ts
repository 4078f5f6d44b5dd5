// Numbers from ASCII bytes, without a string for each.

const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const LONGEST = 400;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** The nearest double to the decimal number in a range of bytes, or NaN. Fortran's `1.5D3` is one too. */
export function parseDecimal(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  let digits = 0;
  let dot = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (bytes[at] === DOT && dot < 0) dot = at;
    else return parseAsText(bytes, start, end);
  }
  if (end - first <= (dot < 0 ? 0 : 1)) return NaN;
  const places = dot < 0 ? 0 : end - dot - 1;
  if (digits > Number.MAX_SAFE_INTEGER || places >= POWERS.length) return parseAsText(bytes, start, end);
  // Both operands are exact, so the quotient is rounded once, and correctly.
  return (bytes[start] === MINUS ? -digits : digits) / POWERS[places];
}

function parseAsText(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > LONGEST) return NaN;
  const text = String.fromCharCode.apply(null, bytes.subarray(start, end) as unknown as number[]);
  return DECIMAL.test(text) ? Number(text) || Number(text.replace(/d/i, "e")) : NaN;
}
