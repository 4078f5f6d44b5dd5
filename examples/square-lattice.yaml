# A square lattice whose cell is a frame. The void is not meshed, and a quarter of the cell is enough.
# G is largest at a density near 0.75, and vanishes for a full solid. It grows as the square of the pitch, and of the cells along
# a side of the window. Molavitabrizi, Khakalo, Bengtsson and Mousavi (2023).
# The values that are expected are those of an independent finite element solution. Units: MPa, mm and N.
format: 1
description: The gradient tensors of a square lattice
parameters: { wall: 0.3, pitch: 1, cells: 1 }
geometry: plane-strain
mesh: { generator: struts, cell: square, size: pitch, width: wall, repeat: [cells, cells], symmetry: [x, y] }
materials:
  - { theory: elasticity, E: 100, nu: 0.3 }
analysis: { type: homogenization, scheme: lattice, symmetry: [x, y], refinement: true }
outputs:
  C1111: { entry: "C[0][0]", expected: 35.25 }
  G111111: { entry: "G[0][0]", expected: 1.703 }
