# A square lattice of steel cylinders in epoxy, in SI units. No wave in the plane travels between the third band and the
# fourth. The expected values are from spectral elements.
format: 1
description: The band gap of a phononic crystal
parameters: { a: 0.02, radius: 0.007, density: 7800 }
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, size: [a, a] }
  shapes: [{ type: circle, name: cylinder, centre: [a / 2, a / 2], radius: radius }]
  periodic: [x, y]
  cellSize: a / 10
materials:
  - { where: cylinder, theory: elasticity, E: 210e9, nu: 0.3, density: density }
  - { theory: elasticity, E: 4.35e9, nu: 0.368, density: 1180 }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: periodic, between: [ymin, ymax] }
analysis: { type: bands, bands: 6, path: [G, X, M, G], points: 18 }
outputs:
  gapStart: { entry: "gaps[0][0]", expected: 34802.95 }
  gapEnd: { entry: "gaps[0][1]", expected: 72034.57 }
