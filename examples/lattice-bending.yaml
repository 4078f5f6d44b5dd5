# Three-point bending of a beam of cubic lattice cells, as a solid with their tensors: a span of 140, a section of 20 x 20, and a
# deflection of 1. A quarter is meshed. The classical solid takes 31.3 N, and the force falls towards that as the cells shrink.
# Molavitabrizi, Khakalo, Bengtsson and Mousavi (2023). The saved tensors and the value that is expected are those of independent
# solutions. Units: MPa, mm and N.
format: 1
description: A lattice beam in three-point bending, as a gradient solid
parameters: { cell: 20 }
geometry: 3d
mesh: { generator: box, size: [70, 10, 20], cells: [10, 2, 4], cellType: hexahedron }
materials:
  - { theory: strain-gradient, element: spline, homogenized: { file: lattice-bending.json, scale: cell / 20 } }
conditions:
  - { type: symmetry, where: xmin }
  - { type: symmetry, where: ymin }
  - { type: fix, where: { formula: x + 20 - z < 1e-6 }, values: { u.z: -1 } }
  - { type: fix, where: { formula: 70 - x + z < 1e-6 }, values: { u.z: 0 } }
outputs:
  force: { reaction: 4 * u.z, where: { formula: 70 - x + z < 1e-6 }, expected: 45.47 }
