# 10 bands at 60 wave vectors of a square inclusion in a matrix. bands.py forms the same matrices.
geometry: plane-strain
mesh: { generator: box, size: [1, 1], cells: [25, 25] }
materials:
  - { theory: elasticity, E: 50, nu: 0.3, density: 7, where: { formula: "max(abs(x - 0.5), abs(y - 0.5)) < 0.3" } }
  - { theory: elasticity, E: 1, nu: 0.3, density: 1 }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: periodic, between: [ymin, ymax] }
analysis: { type: bands, bands: 10, points: 60 }
