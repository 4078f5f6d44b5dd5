# One period of an endless chain of masses, whose springs to the first and second neighbours have mass too (De Domenico,
# Askes and Aifantis, 2018). A spring over two spacings is a bar with twice the modulus and half the density.
format: 1
description: The exact dispersion of a chain of masses and heavy springs
parameters: { E1: 2, E2: 0.1, mass: 1.6, density1: 0.35, density2: 0.05 }
geometry: 1d
mesh: { generator: chain, spacing: 1, cells: 1, neighbours: 2, periodic: true }
materials:
  - { where: springs1, theory: elasticity, nu: 0, E: E1, density: density1, orders: { u: 1 } }
  - { where: springs2, theory: elasticity, nu: 0, E: 2 * E2, density: density2 / 2, orders: { u: 1 } }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: point-mass, where: masses, value: mass }
analysis: { type: bands, bands: 1, points: 21 }
outputs:
  edge: { entry: "angularFrequencies[20][0]", expected: sqrt(4 * E1 / (mass + density1 / 3 + density2)) }
