# A sample of 25 random grains in shear, after Runesson, Ekh and Larsson (2017). The traction scheme bounds it from below.
# The value that is expected is that of the primal format, aifantis-plasticity, on 4,000 cubic cells. Units: MPa, micrometres and s.
format: 1
description: Twenty-five random viscoplastic grains in shear
parameters: { seed: 1, shear: 0.05, length: 0.01, rate: 0.2 }
geometry: plane-strain
mesh: { generator: voronoi, size: [5, 5], grains: 25, seed: seed, cellSize: 0.4 }
materials:
  - theory: viscoplastic-grains
    E: 200e3
    nu: 0.3
    yieldStress: 1000
    hardening: 1e4
    gradientHardening: 1e7
    length: length
    viscosity: { rate: rate, stress: 1000 }
conditions:
  - { type: microhard, where: grain-boundaries }
  - { type: microfree, where: boundary }
analysis: { type: homogenization, scheme: affine, strain: { xy: shear / 2 * t / 10 }, duration: 10, steps: 3 }
outputs:
  stress: { entry: "macroStress[2]", expected: 1120.4 }
  strain: { entry: "macroStrain[2]" }
  flow: { mean: p }
