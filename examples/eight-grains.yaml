# A cube of eight copper grains in tension (Wulfinghoff and Böhlke, 2012). Slip is blocked at the grain boundaries, so small
# grains harden fast. Without the microhard condition, the size hardly matters.
# The paper has edges of 10 to 300 and 20 cells a side. The value that is expected is that of an independent solution on this
# mesh, which is too coarse to have converged. Units: MPa, micrometres and s.
format: 1
description: Eight crystals in tension, with slip blocked at their boundaries
parameters: { edge: 10, stretch: 0.01, gradientModulus: 3e4, latentRatio: 1.1, cells: 6 }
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
  - { type: fix, where: [zmin, zmax], values: { u.z: stretch * t * z } }
  - { type: fix, where: { point: [0, 0, 0] }, values: { u: [0, 0, null] } }
  - { type: fix, where: { point: [edge, 0, 0] }, values: { u.y: 0 } }
  - { type: microhard, where: grain-boundaries }
analysis: { steps: 4 }
outputs:
  stress: { reaction: u.z, where: zmax, perArea: true, expected: 702.08 }
  slips: { mean: accumulatedSlip, per: grains }
