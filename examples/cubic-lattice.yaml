# A cube with round struts along its edges, of which an eighth is enough. Try `cell: body-centred` or `cell: octet`, with a smaller
# radius. Molavitabrizi, Khakalo, Bengtsson and Mousavi (2023) print C1111 = 196 MPa for this cell of PA-12.
# The mesh is coarse, for speed: some entries of G are off by 2 % of the largest. Without `cellSize` all are within 1 %.
# The values that are expected are those of an independent finite element solution. Units: MPa, mm and N.
format: 1
description: The gradient tensors of a cubic lattice
parameters: { side: 20, radius: 3.7 }
geometry: 3d
mesh: { generator: struts, cell: cubic, size: side, radius: radius, cellSize: 0.4 * radius, symmetry: [x, y, z] }
materials:
  - { theory: elasticity, E: 1580, nu: 0.4 }
analysis: { type: homogenization, scheme: lattice, symmetry: [x, y, z] }
outputs:
  C1111: { entry: "C[0][0]", expected: 198.0 }
  G111111: { entry: "G[0][0]", expected: 4712 }
