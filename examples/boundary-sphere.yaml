# A sphere whose surface is moved outwards and held level, du/dn = 0, by boundary elements: the fourth example of Karlis,
# Charalambopoulos and Polyzos, in SI units. The exact displacement is A r + B i1(r / l1), with the modified spherical
# Bessel function i1. Classical elasticity gives 0.006 at r = 0.3, and the traction 4e8.
format: 1
description: A strain gradient sphere that is stretched radially, by boundary elements
parameters: { radius: 0.5, growth: 0.02 }
geometry: 3d
method: { type: boundary-elements }
mesh: { generator: sphere, radius: radius, cells: { radial: 1, around: 4 }, symmetry: [x, y, z] }
materials:
  - theory: strain-gradient
    E: 4e9
    nu: 0.4
    gradient: { form: II, constants: [13.86e6, 11.24e6, 7.226e6, 8.252e6, 4.31e6] }
conditions:
  - { type: symmetry, where: [xmin, ymin, zmin] }
  - { type: clamp, where: outer, values: { u: [growth * x, growth * y, growth * z] } }
outputs:
  inside: { probe: u.x, at: [0.3, 0, 0], expected: 0.007283473 }
  pull: { mean: traction.x * nx + traction.y * ny + traction.z * nz, where: outer, expected: 450539400 }
  radial: { line: u.x, from: [0, 0, 0], to: [radius, 0, 0], points: 11 }
