# Two periods of a sine load enter a bar of epoxy, silicone rubber and lead (after Tan and Poh, 2020), in SI units. Above
# 146 Hz the cores stay behind and little gets through. The expected value is from the solution in the Laplace domain.
format: 1
description: A pulse in a viscoelastic laminate, as a continuum with a band gap
parameters: { frequency: 50, relaxationTime: 0.0255, share: 0.5, period: 0.021 }
geometry: 1d
mesh:
  generator: box
  size: [[period, 59 * period]]
  cells: [[12, 118]]
  grading: [[20, 1]]
materials:
  - theory: enriched-laminate
    period: period
    matrix: { fraction: 6 / 21, E: 4.35e9, density: 1180 }
    coating: { fraction: 5 / 21, E: 118e3, density: 1300, relaxation: [{ share: share, time: relaxationTime }] }
    core: { fraction: 10 / 21, E: 40.8e9, density: 11600 }
conditions:
  - { type: traction, where: xmin, value: -1000 * sin(2 * pi * frequency * t) * (t < 2 / frequency) }
analysis: { type: transient, duration: 0.08, steps: 800, record: 40 }
outputs:
  displacement: { probe: u.x, at: [20 * period], expected: -8.651e-5 }
  core: { probe: uCore.x, at: [20 * period], expected: -8.854e-5 }
