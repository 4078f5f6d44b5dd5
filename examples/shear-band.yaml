# Quarters of four specimens in plane-strain tension, after Ramaswamy and Aravas (1998). The metal hardens to 1.5 times its yield
# stress and then softens, and is 3 % stronger at the ends. The two on the left have a local yield function: their band is as
# narrow as the cells, and the finer mesh bears less. The two on the right have the Laplacian of p in it, and agree.
# The hardening curve is not the paper's. The expected load is from an independent program, extrapolated in the mesh.
format: 1
description: A shear band that narrows with the mesh, beside one that converges with a gradient in the yield function
parameters:
  length: 0.2
  strain: 0.04
  coarse: 0.035
  fine: 0.024
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, size: [1.375, 0.5] }
  shapes:
    - { type: rectangle, origin: [0.25, -1], size: [0.125, 2], void: true }
    - { type: rectangle, origin: [0.625, -1], size: [0.125, 2], void: true }
    - { type: rectangle, origin: [1, -1], size: [0.125, 2], void: true }
  cellSize: if(floor(x / 0.375 + 0.1) / 2 > floor(x / 0.75 + 0.05), fine, coarse)
  cellType: quad
materials:
  - theory: ramaswamy-aravas
    E: 300
    nu: 0.3
    yieldStress: 1
    g: (1.5 + 0.18 * y^2) - (0.5 + 0.18 * y^2) * (p / 0.035 - 1)^2 / (1 + (p / 0.035)^2 * (0.5 + 0.18 * y^2) / (1.46 + 0.18 * y^2))
    length2: if(x < 0.7, 0, length)
    orders: { u: 1, pressure: 0 }
conditions:
  - { type: fix, where: { formula: x / 0.375 - floor(x / 0.375 + 1e-6) < 1e-6 }, values: { u.x: 0 } }
  - { type: fix, where: ymin, values: { u.y: 0 } }
  - { type: fix, where: ymax, values: { u.y: (exp(strain * t) - 1) / 2 } }
analysis: { steps: 12 }
outputs:
  centres: { probe: p, at: [[0, 0], [0.375, 0], [0.75, 0], [1.125, 0]] }
  strain: { probe: log(1 + 2 * u.y), at: [0, 0.5] }
  localLoadCoarse: { reaction: 4 * u.y * (x < 0.3), where: ymax }
  localLoadFine: { reaction: 4 * u.y * (abs(x - 0.5) < 0.2), where: ymax }
  gradientLoadCoarse: { reaction: 4 * u.y * (abs(x - 0.875) < 0.2), where: ymax, expected: 1.6475 }
  gradientLoadFine: { reaction: 4 * u.y * (x > 1.1), where: ymax, expected: 1.6475 }
