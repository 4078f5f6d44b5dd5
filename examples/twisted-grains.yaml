# A cube of eight copper grains in torsion (Wulfinghoff and Böhlke, 2012). No boundary blocks slip, and still a small cube is
# stronger, since the twist itself makes slip uneven.
# The paper has edges of 10 to 300 and 20 cells a side. The value that is expected is that of an independent solution on this
# mesh, which is too coarse to have converged. Units: MPa, micrometres and s.
format: 1
description: Eight crystals in torsion, where smaller is stronger
parameters: { edge: 10, angle: 0.03, gradientModulus: 3e4, latentRatio: 1.1, cells: 6 }
geometry: 3d
mesh:
  generator: voronoi
  size: [edge, edge, edge]
  grains: { grid: [2, 2, 2] }
  cells: [cells, cells, cells]
  cellType: hexahedron
materials:
  - theory: equivalent-strain-crystal
    slipSystems: fcc
    C11: 168e3
    C12: 121e3
    C44: 75e3
    yieldStress: 35
    hardening: 200
    latentRatio: latentRatio
    viscosity: { rate: 1, stress: 0.001 }
    gradientModulus: gradientModulus
    orders: { u: 1 } # the paper's cells, which get the warning 'locking'
    grains:
      orientations:
        - [10, 25, 40]
        - [75, 50, 15]
        - [130, 80, 65]
        - [200, 35, 85]
        - [255, 110, 30]
        - [310, 65, 55]
        - [45, 140, 70]
        - [165, 95, 5]
conditions:
  - { type: fix, where: zmin, values: { u: 0 } }
  - { type: fix, where: zmax, values: { u: [(edge / 2 - y) * angle * t, (x - edge / 2) * angle * t, 0] } }
analysis: { steps: 4 }
outputs:
  torquePerVolume: { reaction: ((x - edge / 2) * u.y - (y - edge / 2) * u.x) / edge^3, where: zmax, expected: 30.579 }
  slip: { mean: accumulatedSlip }
