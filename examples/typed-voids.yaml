# The solid with voids of Cowin and Nunziato adds one field to elasticity: the change of the solid's volume fraction.
# A layer is stretched between walls that hold that field. With M = lambda + 2 mu:
#   strain = stress / M (1 + beta^2 / (M r) (1 - tanh(h) / h)),   r = xi - beta^2 / M,   h = sqrt(r / alpha) / 2.
format: 1
description: "A theory of your own: elasticity, extended by voids"
parameters: { M: 3, alpha: 0.01, beta: 1, xi: 1, strain: 0.01, r: xi - beta^2 / M, h: sqrt(r / alpha) / 2 }
theories:
  with-voids:
    source: S. C. Cowin, J. W. Nunziato, J. Elasticity 13, 125-147 (1983)
    extends: elasticity
    parameters: { alpha: positive, beta: real, xi: positive }
    fields:
      fraction: { type: scalar, order: 2 }
    energy: beta * fraction * trace(grad(u)) + xi / 2 * fraction^2 + alpha / 2 * norm(grad(fraction))^2
    layerWidths: [sqrt(alpha / xi)]
geometry: 1d
mesh: { generator: box, size: [1], cells: [20] }
materials:
  - { theory: with-voids, lambda: M - 2, mu: 1, alpha: alpha, beta: beta, xi: xi }
conditions:
  - { type: clamp, where: xmin }
  - { type: clamp, where: xmax, values: { u: strain } }
outputs:
  stress: { reaction: u.x, where: xmax, expected: M * strain / (1 + beta^2 / (M * r) * (1 - tanh(h) / h)) }
  fraction: { line: fraction, from: [0], to: [1] }
