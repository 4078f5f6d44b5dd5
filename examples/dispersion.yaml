# The speed of waves in a solid with a microstructure, and what linear cells and time steps make of it. With
# `discrete: { tolerance: 0.02 }` the analysis proposes the cells and the step itself.
# The fourth example of De Domenico and Askes (2017).
format: 1
description: Dispersion curves of a continuum and of its mesh
parameters: { alpha: 2, beta: 0.5, gamma: 1, cellSize: 1, step: 1 }
geometry: 1d
materials:
  - theory: gradient-elastodynamics
    E: 1
    nu: 0
    density: 1
    length: 1
    alpha: alpha
    beta: beta
    gamma: gamma
    orders: { u: 1, uMacro: 1 }
analysis:
  type: dispersion
  waveNumbers: { from: 0.1, to: 3, count: 30 }
  discrete: { cellSize: cellSize, step: step }
outputs:
  speed: { entry: "phaseVelocities[9][0]", expected: sqrt((1 + gamma) / (1 + alpha + beta)) }
