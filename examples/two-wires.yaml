# Two wires of one radius in torsion, each a periodic slice. The left is a stress gradient solid (Kaiser, Forest and Menzel, 2021),
# whose surface carries no stress, so it gets softer as it shrinks. The right is a strain gradient solid, which pays for
# the gradient of the twist and gets stiffer. The outputs are their stiffnesses over the classical one. With
# x = radius / (sqrt(2) length), they are 1 - 4 (x I0(x) / I1(x) - 2) / x^2 and 1 + 6 (length / radius)^2.
format: 1
description: Thin wires get softer or stiffer, as the theory has it
parameters: { radius: 3, length: 1 }
geometry: 3d
mesh:
  generator: extrusion
  section:
    generator: shapes
    outline: { type: rectangle, origin: [-3 * radius, -2 * radius], size: [6 * radius, 4 * radius] }
    shapes:
      - { type: rectangle, origin: [-4 * radius, -3 * radius], size: [8 * radius, 6 * radius], void: true }
      - { type: circle, name: left, centre: [-1.5 * radius, 0], radius: radius }
      - { type: circle, name: right, centre: [1.5 * radius, 0], radius: radius }
    cellSize: if(x < 0, 0.4, 0.15) * radius
    cellType: quad9
  length: radius / 2
  cells: 1
materials:
  - { where: left, theory: stress-gradient, mu: 1, nu: 0.3, length: length }
  - {
      where: right,
      theory: strain-gradient,
      mu: 1,
      nu: 0.3,
      gradient: { model: modified-couple-stress, length: length },
    }
conditions:
  # A twist of 0.1 / radius about each axis.
  - type: periodic
    between: [zmin, zmax]
    jump: { u: [-0.05 * y, "0.05 * (x - if(x < 0, -1.5, 1.5) * radius)", 0] }
  - { type: fix, where: [{ point: [-2.5 * radius, 0, 0] }, { point: [2.5 * radius, 0, 0] }], values: { u: 0 } }
  - { type: fix, where: [{ point: [-0.5 * radius, 0, 0] }, { point: [0.5 * radius, 0, 0] }], values: { u.y: 0 } }
outputs:
  softer: { integral: 800 * energy / (pi * radius^3), where: left, expected: 0.146895 }
  stiffer: { integral: 800 * energy / (pi * radius^3), where: right, expected: 1 + 6 * (length / radius)^2 }
