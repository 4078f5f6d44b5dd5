export const GEOMETRIES = ["1d", "plane-strain", "plane-stress", "axisymmetric", "3d"] as const;

/**
 * Fields vary along the first `dimensionOf(geometry)` axes, and keep the components that a mirror in each of the other
 * axes leaves unchanged. Plane stress is the same to the engine; a theory that offers it relaxes the strain itself.
 * An axisymmetric body turns its axes with the hoop direction z, and its laws are those of 3D.
 */
export type Geometry = (typeof GEOMETRIES)[number];

export const dimensionOf = (geometry: Geometry): number => (geometry === "1d" ? 1 : geometry === "3d" ? 3 : 2);

/** The geometry that a theory is told. */
export const lawGeometry = (geometry: Geometry): Geometry => (geometry === "axisymmetric" ? "3d" : geometry);

/** The derivatives up to an order, each as its axes in rising order: [], [0], [1], [0, 0], [0, 1], [1, 1], ... */
export function derivativeAxes(dimension: number, highest: number): number[][] {
  const all: number[][] = [[]];
  for (const axes of all)
    if (axes.length < highest) for (let i = axes.at(-1) ?? 0; i < dimension; i++) all.push([...axes, i]);
  return all;
}

/** The axes of the derivative at a position in that list. */
export function axesOfDerivative(dimension: number, derivative: number): number[] {
  for (let highest = 0; ; highest++) {
    const axes = derivativeAxes(dimension, highest)[derivative];
    if (axes) return axes;
  }
}
