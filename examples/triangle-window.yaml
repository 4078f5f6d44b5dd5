# A window of 4 x 4 cells with stiff triangles, of which the upper half is meshed. They have no centre of symmetry, so M couples
# the strain to its gradient. M grows as the cell's side l, and G as its square. Yvonnet, Auffray and Monchiet (2020).
# The values that are expected are those of an independent finite element solution. Units: MPa, mm and N.
format: 1
description: The coupling tensor of a window of 4 x 4 triangles
parameters: { l: 0.25, contrast: 100 }
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, size: [4 * l, 2 * l] }
  shapes:
    - { type: polygon, corners: [[0.1 * l, 0.9 * l], [0.1 * l, 0.1 * l], [0.9 * l, 0.5 * l]] }
    - { type: polygon, corners: [[1.1 * l, 0.9 * l], [1.1 * l, 0.1 * l], [1.9 * l, 0.5 * l]] }
    - { type: polygon, corners: [[2.1 * l, 0.9 * l], [2.1 * l, 0.1 * l], [2.9 * l, 0.5 * l]] }
    - { type: polygon, corners: [[3.1 * l, 0.9 * l], [3.1 * l, 0.1 * l], [3.9 * l, 0.5 * l]] }
    - { type: polygon, corners: [[0.1 * l, 1.9 * l], [0.1 * l, 1.1 * l], [0.9 * l, 1.5 * l]] }
    - { type: polygon, corners: [[1.1 * l, 1.9 * l], [1.1 * l, 1.1 * l], [1.9 * l, 1.5 * l]] }
    - { type: polygon, corners: [[2.1 * l, 1.9 * l], [2.1 * l, 1.1 * l], [2.9 * l, 1.5 * l]] }
    - { type: polygon, corners: [[3.1 * l, 1.9 * l], [3.1 * l, 1.1 * l], [3.9 * l, 1.5 * l]] }
  # Finer towards the corners of the triangles.
  cellSize: >-
    l * (0.015 + min(
    abs(x / l - floor(x / l) - 0.1) + abs(abs(y / l - floor(y / l) - 0.5) - 0.4),
    abs(x / l - floor(x / l) - 0.9) + abs(y / l - floor(y / l) - 0.5)))
materials:
  - { theory: elasticity, E: contrast, nu: 0.3, where: inclusion }
  - { theory: elasticity, E: 1, nu: 0.3 }
analysis: { type: homogenization, scheme: quadratic, symmetry: [y] }
outputs:
  C1111: { entry: "C[0][0]", expected: 2.796 }
  M11111: { entry: "M[0][0]", expected: -0.08517 }
  G111111: { entry: "G[0][0]", expected: 0.006085 }
