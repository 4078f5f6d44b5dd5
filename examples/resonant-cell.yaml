# A lead core on rubber springs in epoxy (van Nuland, Silva, Sridhar, Geers and Kouznetsova, 2019), in SI units. From 142 to
# 311 Hz the core moves against the frame, so the cell has a negative density and lets no wave through. The expected values
# are from the exact dynamic stiffness of rods.
format: 1
description: The negative density of a locally resonant cell
parameters: { rubberE: 118e3, coreDensity: 11600 }
geometry: 1d
mesh:
  branched: true
  nodes: [[0], [0.0051], [0.0076], [0.0176], [0.0201], [0.0252]]
  cells: [{ type: line, nodes: [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [1, 4]] }]
  sets: { rubber: { cells: [1, 3] }, lead: { cells: [2] }, left: { faces: [[0]] }, right: { faces: [[5]] } }
materials:
  - { where: rubber, theory: elasticity, nu: 0, E: rubberE, density: 1300, orders: { u: 3 } }
  - { where: lead, theory: elasticity, nu: 0, E: 40.8e9, density: coreDensity }
  - { theory: elasticity, nu: 0, E: 4.35e9, density: 1180 }
conditions:
  - { type: periodic, between: [left, right] }
analysis: { type: effective, frequencies: { from: 10, to: 500, count: 50 } }
outputs:
  densityAt50: { entry: "density[4][0][0]", expected: 6714.495 }
  densityAt200: { entry: "density[19][0][0]", expected: -3623.285 }
  core: { mean: u.x, where: lead }
