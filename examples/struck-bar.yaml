# A bar with a microstructure is struck at its free end. In classical elasticity a step of height 1 would run along it
# at the speed 1. Here short waves are slower than long ones, so the front spreads and trails a wake:
#   (c / c0)^2 = (1 + gamma (k l)^2) / (1 + alpha (k l)^2 + beta (k l)^4).
# The first example of De Domenico and Askes (2017). The value that is expected is that of a cosine series.
format: 1
description: A struck bar whose front disperses
parameters: { length: 1, alpha: 4, beta: 0.5, gamma: 1 }
geometry: 1d
mesh: { generator: box, size: [100], cells: [200] }
materials:
  - { theory: gradient-elastodynamics, E: 1, nu: 0, density: 1, length: length, alpha: alpha, beta: beta, gamma: gamma }
conditions:
  - { type: fix, where: xmax, values: { u: 0 } }
  - { type: point-force, at: [0], value: 1, impulse: true }
analysis: { type: transient, duration: 80, steps: 1600, record: 80 }
outputs:
  crest: { probe: uMacro.x, at: [60], expected: 1.1293 }
  kinetic: { energy: kinetic }
  stored: { energy: stored }
