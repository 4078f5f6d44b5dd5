# A pulse of tension runs along a rod with microstructure, spreads, and is partly reflected by a stiffer material.
# Finite elements have a node on the interface, so it can be sharp. The expected values are from the exact waves of each
# layer in the Laplace domain.
format: 1
description: A pulse meets the sharp interface between two Mindlin rods
parameters:
  pulse: 0.2
  stiffness: 3
  A: 0.5
geometry: 1d
mesh: { generator: box, size: [1], cells: [200] }
materials:
  - { where: { formula: x < 0.5 }, theory: mindlin-rod, density: 1, inertia: 0.002, gamma: 1, A: A, B: 1, C: 0.0005 }
  - { theory: mindlin-rod, density: 2, inertia: 0.001, gamma: stiffness, A: -0.8, B: 2, C: 0.001 }
conditions:
  - { type: pressure, where: xmin, value: "if(t < pulse, -sin(pi * t / pulse)^4, 0)" }
  - { type: clamp, where: xmax }
analysis: { type: transient, duration: 0.8, steps: 1600, record: 80 }
outputs:
  behind: { probe: u.x, at: [0.451], expected: -0.064894 }
  transmitted: { probe: stress.xx, at: [0.551], expected: 0.53152 }
  total: { energy: total }
  profile: { line: stress.xx, from: [0], to: [1], points: 200 }
