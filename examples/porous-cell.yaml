# Where the constants of the theory 'porous' come from (Zybell, Mühlich and Kuna, 2008): a ring of matrix round one void,
# whose outer edge follows a quadratic displacement. Its energy over the whole area is 32 a1, or with turn = -1, 32 a2.
# In closed form a1 = mu R^2 (1 - f^2) / (8 (3 - 4 nu + f^2)).
# Try it with: mindlin run porous-cell.yaml --set turn=-1
format: 1
description: A gradient modulus of a porous solid, from its meshed cell
parameters: { porosity: 0.2, turn: 1 }
geometry: plane-strain
mesh: { generator: annulus, innerRadius: sqrt(porosity), radius: 1, cells: { radial: 10, around: 12 } }
materials:
  - { theory: elasticity, E: 1, nu: 0.3 }
conditions:
  - { type: fix, where: outer, values: { u: [x^2 - y^2, 2 * turn * x * y] } }
outputs:
  modulus: { integral: energy / (32 * pi), expected: 0.0250836 }
