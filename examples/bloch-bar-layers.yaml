# The bar of the example `bloch-bar`, with each of its layers meshed. The expected values are from transfer matrices.
format: 1
description: The same bar across that gap, layer by layer
parameters: { period: 0.2, stiffE: 2e9, softE: 1e8 }
geometry: 1d
mesh: { generator: box, size: [[period / 4, period / 2, period / 4]], cells: [4], repeat: [10] }
materials:
  - { where: xlayer2, theory: elasticity, nu: 0, E: stiffE, density: 3000, orders: { u: 3 } }
  - { theory: elasticity, nu: 0, E: softE, density: 1000 }
conditions:
  - { type: fix, where: xmin, values: { u: 1 } }
analysis: { type: harmonic, frequencies: { from: 4200, to: 4750, count: 12 } }
outputs:
  end: { probe: u.x, at: [10 * period] }
  support: { reaction: u.x, where: xmin }
  endAt4400: { entry: "end[4]", expected: 5.598157e-4 }
  supportAt4400: { entry: "support[4]", expected: 7.606679e9 }
