# Three halves of a lattice beam, eight cells long and one deep, each pushed down by 1 at mid-span, on the left. The top one has
# every strut. The others are solids with the tensors of one cell: classical at the bottom, with gradients in the middle.
# The classical beam is 20 % too soft, and the gradients make up for two fifths of that. This is the plane form of the comparison by
# Molavitabrizi, Khakalo, Bengtsson and Mousavi (2023). The values that are expected are those of independent spline solutions.
# Units: MPa, mm and N.
format: 1
description: "A lattice beam three ways: resolved, classical and with gradients"
parameters: { wall: 0.3, hole: 1 - wall }
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, size: [4, 4], name: resolved }
  shapes:
    - { type: rectangle, size: [4, 3], void: true }
    - { type: rectangle, size: [4, 1], name: classical }
    - { type: rectangle, size: [4, 1], origin: [0, 1.5], name: gradient }
    - { type: rectangle, size: [hole, hole], origin: [wall / 2, 3 + wall / 2], void: true }
    - { type: rectangle, size: [hole, hole], origin: [1 + wall / 2, 3 + wall / 2], void: true }
    - { type: rectangle, size: [hole, hole], origin: [2 + wall / 2, 3 + wall / 2], void: true }
    - { type: rectangle, size: [hole, hole], origin: [3 + wall / 2, 3 + wall / 2], void: true }
  # Finer towards the corners of the holes.
  cellSize: if(y < 2.9, 0.35, wall / 25 + 0.9 * sqrt((abs(x - floor(x) - 0.5) - hole / 2)^2 + (abs(y - 3.5) - hole / 2)^2))
materials:
  - { where: resolved, theory: elasticity, E: 100, nu: 0.3 }
  - where: classical
    theory: elasticity
    homogenized: &cell
      mesh: { generator: struts, cell: square, size: 1, width: wall, symmetry: [x, y] }
      materials: [{ theory: elasticity, E: 100, nu: 0.3 }]
      scheme: lattice
      symmetry: [x, y]
  - { where: gradient, theory: strain-gradient, element: argyris, homogenized: *cell }
conditions:
  - { type: symmetry, where: xmin }
  - { type: fix, where: xmin, values: { u.y: -1 } }
  - { type: fix, where: xmax, values: { u.y: 0 } }
outputs:
  resolved: { reaction: 2 * u.y, where: { formula: x > 3.9999 and y > 2.9 }, expected: 0.2567 }
  classical: { reaction: 2 * u.y, where: { formula: x > 3.9999 and y < 1.1 }, expected: 0.20435 }
  gradient: { reaction: 2 * u.y, where: { formula: x > 3.9999 and y > 1.4 and y < 2.6 }, expected: 0.22553 }
