# The struck bar by linear acceleration, a scheme that is stable only with short steps: the second example of De Domenico and
# Askes (2017). The gradients of inertia bound the frequencies, so the critical step is 1.981, four times the time that a
# long wave takes through a cell. `mindlin check` reports it. The value that is expected is that of a cosine series.
# 46 steps are enough, and with 45 the shortest waves grow without bound: mindlin run critical-step.yaml --set steps=45
format: 1
description: A dispersive bar, whose stable step is longer than in classical elasticity
parameters: { steps: 180 }
geometry: 1d
mesh: { generator: box, size: [100], cells: [200] }
materials:
  - theory: gradient-elastodynamics
    E: 1
    nu: 0
    density: 1
    length: 1
    alpha: 4
    beta: 0.25
    gamma: 1
    orders: { u: 1, uMacro: 1 }
conditions:
  - { type: fix, where: xmax, values: { u: 0 } }
  - { type: point-force, at: [0], value: 1, impulse: true }
analysis: { type: transient, duration: 90, steps: steps, scheme: linear-acceleration, record: 45 }
outputs:
  crest: { probe: uMacro.x, at: [75], expected: 1.2521 }
  peak: { max: abs(u.x) }
