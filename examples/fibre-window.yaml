# A window of 4 x 4 cells with stiff round fibres, under quadratic boundary conditions and the effective body force. A quarter of it
# is meshed. Yvonnet, Auffray and Monchiet (2020) print values 1 % (C) and 3 % (G) lower. Their sweep of the radius has a contrast
# of 10 and nu = 0.45. The values that are expected are those of an independent finite element solution. Units: MPa, mm and N.
format: 1
description: The gradient tensors of a window of 4 x 4 fibres
parameters: { fraction: 0.3, contrast: 100, nu: 0.3, radius: sqrt(fraction / pi) }
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, size: [2, 2] }
  shapes:
    - { type: circle, name: fibre, centre: [0.5, 0.5], radius: radius }
    - { type: circle, name: fibre, centre: [1.5, 0.5], radius: radius }
    - { type: circle, name: fibre, centre: [0.5, 1.5], radius: radius }
    - { type: circle, name: fibre, centre: [1.5, 1.5], radius: radius }
  cellSize: 0.15
materials:
  - { theory: elasticity, E: contrast, nu: 0.3, where: fibre }
  - { theory: elasticity, E: 1, nu: nu }
analysis: { type: homogenization, scheme: quadratic, symmetry: [x, y] }
outputs:
  C1111: { entry: "C[0][0]", expected: 2.2502 }
  G111111: { entry: "G[0][0]", expected: 0.01836 }
