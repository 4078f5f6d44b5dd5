# The cube of Wulfinghoff and Böhlke (2012) in tension, with microhard grain boundaries. Units: MPa, micrometres and s.
parameters: { cells: 8, grains: 2, edge: 30, steps: 3, firstStep: 0.1 }
geometry: 3d
mesh:
  generator: voronoi
  size: [edge, edge, edge]
  grains: { grid: [grains, grains, grains] }
  cells: [cells, cells, cells]
  cellType: hexahedron
materials:
  - theory: equivalent-strain-crystal
    slipSystems: fcc
    grains: { orientations: { random: 1 } }
    C11: 168e3
    C12: 121e3
    C44: 75e3
    yieldStress: 35
    hardening: 200
    latentRatio: 1.1
    viscosity: { rate: 1, stress: 0.001 }
    gradientModulus: 3e4
    orders: { u: 1 }
conditions:
  - { type: fix, where: [zmin, zmax], values: { u.z: 0.01 * t * z } }
  - { type: fix, where: { point: [0, 0, 0] }, values: { u: [0, 0, null] } }
  - { type: fix, where: { point: [edge, 0, 0] }, values: { u.y: 0 } }
  - { type: microhard, where: grain-boundaries }
analysis: { steps: steps, firstStep: firstStep }
outputs:
  stress: { reaction: u.z, where: zmax, perArea: true }
