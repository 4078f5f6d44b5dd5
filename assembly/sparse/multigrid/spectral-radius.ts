import { innerProduct } from "../../dense/vector";
import { Doubles, reals } from "../../memory";
import { addRowsTimes, LANES, Tiles } from "./tiles";

/**
 * One step of the power method on inverse(D) A. It returns (A x) . inverse(D) (A x) / x . (A x), which tends to the largest
 * eigenvalue from below.
 */
export function powerStep(a: Tiles, inverses: Doubles, vector: Doubles, work: Doubles): f64 {
  const nodes = a.rows.count;
  const x = reals<f32>(vector);
  const image = reals<f32>(work);
  image.clear(LANES * nodes);
  addRowsTimes(a, 0, nodes, x, nodes, image, 1);
  const energy = innerProduct<f32>(x, image, LANES * nodes);
  for (let i = 0; i < nodes; i++) {
    x.setVector(
      LANES * i,
      Tiles.combineRows(image.from(LANES * i), reals<f32>(inverses).from(LANES * LANES * i), LANES, a.side),
    );
  }
  return innerProduct<f32>(x, image, LANES * nodes) / energy;
}

/** Numbers without a pattern in the lanes that are in use. */
export function startPower(side: i32, irregular: Doubles, vector: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) {
    for (let lane = 0; lane < side; lane++) reals<f32>(vector)[LANES * i + lane] = <f32>irregular[side * i + lane];
  }
}
