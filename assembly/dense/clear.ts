// Zeroes a long array on all threads. Most of the time goes to the first touch of its pages.
import { Doubles } from "../memory";
import { JobKind, share } from "../threads";

@unmanaged
export class Span {
  values: Doubles;
  length: i32;
}

const PIECE = 1 << 16;

export function clearShared(span: Span): void {
  share(JobKind.Clear, changetype<usize>(span), (span.length + PIECE - 1) / PIECE);
}

export function clearPiece(span: Span, piece: i32): void {
  span.values.from(piece * PIECE).clear(min(PIECE, span.length - piece * PIECE));
}
