# A film with two slip systems, sheared between walls that block dislocations. Local crystal plasticity would shear it evenly,
# whatever its thickness. Here the lattice cannot turn at the walls, so dislocations pile up there and a thin film is stronger.
# The value that is expected is that of an independent finite difference solution. Units: MPa, micrometres and s.
format: 1
description: A micropolar crystal film in shear
parameters: { thickness: 1, length: 0.1, ratio: 5 }
geometry: plane-strain
mesh:
  { generator: box, size: [thickness / 2, [thickness / 2, thickness / 2]], cells: [1, 12], grading: [1, [8, 0.125]] }
materials:
  - theory: micropolar-crystal
    mu: 26300
    nu: 0.33
    coupling: 263000
    length: length
    edgeLength: ratio * length
    viscosity: { rate: 1e-3, stress: 5, exponent: 5 }
    dislocations: { burgers: 2.5e-4, strength: 0.5, initial: 1e-6, freePath: 16.67 }
    yieldStress: 20
    slipSystems: { angles: [60, -60] }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: clamp, where: ymin }
  - { type: clamp, where: ymax, values: { u.x: 1e-3 * t * thickness } }
analysis: { duration: 30, steps: 30, record: 10 }
outputs:
  stress: { reaction: u.x, where: ymax, perArea: true, expected: 153.504 }
  necessary: { line: gndEdge1, from: [0, 0], to: [0, thickness] }
  stored: { line: rho, from: [0, 0], to: [0, thickness] }
