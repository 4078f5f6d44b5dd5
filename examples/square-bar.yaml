# A square bar in tension (Kaiser, Forest and Menzel, 2021), in N and mm: a periodic slice of a quarter. The stress falls to zero
# at the surface, so the core carries more and the section distorts in its plane. The expected values are from a spectral
# solution for the stresses.
format: 1
description: A stress gradient bar, whose surface carries nothing
parameters: { length: 1 }
geometry: 3d
mesh: { generator: box, size: [10, 10, 2], cells: [8, 8, 1], grading: [0.2, 0.2, 1] }
materials:
  - { theory: stress-gradient, E: 210000, nu: 0.3, length: length }
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: periodic, between: [zmin, zmax], jump: { u.z: 2 * 0.0140491 } }
  - { type: fix, where: { point: [0, 0, 0] }, values: { u.z: 0 } }
outputs:
  force: { integral: 2 * stress.zz, expected: 840000 }
  centre: { probe: stress.zz, at: [0, 0, 1], expected: 2956.88 }
  across: { line: stress.zz, from: [0, 0, 1], to: [10, 0, 1] }
