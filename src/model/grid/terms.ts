// Sparse linear combinations.

export type Terms = readonly (readonly [index: number, factor: number])[];
