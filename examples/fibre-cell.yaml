# The elastic and gradient tensors of a composite with stiff round fibres, by the asymptotic scheme, which needs one cell.
# Yvonnet, Auffray and Monchiet (2020) use a window of 4 x 4 cells with `scheme: quadratic`, and near these values as 1 / N.
# The values that are expected are those of an independent finite element solution. Units: MPa, mm and N.
format: 1
description: The gradient tensors of a fibre composite
parameters: { fraction: 0.3, contrast: 100 }
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, size: [1, 1] }
  shapes: [{ type: circle, name: fibre, centre: [0.5, 0.5], radius: sqrt(fraction / pi) }]
  periodic: [x, y]
  cellSize: 0.06
materials:
  - { theory: elasticity, E: contrast, nu: 0.3, where: fibre }
  - { theory: elasticity, E: 1, nu: 0.3 }
analysis: { type: homogenization, scheme: asymptotic }
outputs:
  C1111: { entry: "C[0][0]", expected: 2.2433 }
  G111111: { entry: "G[0][0]", expected: 0.019665 }
