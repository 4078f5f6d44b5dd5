# The bar of the example `laminate`, with each of its layers meshed. The expected value is from transfer matrices in the
# Laplace domain.
format: 1
description: The same pulse in the laminate itself, layer by layer
parameters: { frequency: 50, relaxationTime: 0.0255, share: 0.5, period: 0.021 }
geometry: 1d
mesh:
  generator: box
  size: [[3 / 21 * period, 2.5 / 21 * period, 10 / 21 * period, 2.5 / 21 * period, 3 / 21 * period]]
  cells: [1]
  repeat: [60]
materials:
  - { where: [xlayer1, xlayer5], theory: elasticity, nu: 0, E: 4.35e9, density: 1180 }
  - where: [xlayer2, xlayer4]
    theory: elasticity
    nu: 0
    E: 118e3
    density: 1300
    relaxation: [{ share: share, time: relaxationTime }]
  - { where: xlayer3, theory: elasticity, nu: 0, E: 40.8e9, density: 11600 }
conditions:
  - { type: traction, where: xmin, value: -1000 * sin(2 * pi * frequency * t) * (t < 2 / frequency) }
analysis: { type: transient, duration: 0.08, steps: 800, record: 40 }
outputs:
  displacement: { probe: u.x, at: [20 * period], expected: -8.267e-5 }
