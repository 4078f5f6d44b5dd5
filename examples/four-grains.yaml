# Four grains in shear (Runesson, Ekh and Larsson, 2017), under the softest pair of conditions: an even stress on microfree
# faces. The affine scheme gives 940 MPa, and with microhard faces too, 1190 MPa.
# The value that is expected is that of an independent finite element solution. Units: MPa, micrometres and s.
format: 1
description: Four viscoplastic grains in shear
parameters: { shear: 0.05, length: 0.01, rate: 0.2 }
geometry: plane-strain
mesh: { generator: box, size: [[0.75, 1.25], [1.25, 0.75]], cells: [[4, 6], [6, 4]] }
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
analysis: { type: homogenization, scheme: traction, strain: { xy: shear / 2 * t / 10 }, duration: 10, steps: 5 }
outputs:
  stress: { entry: "macroStress[2]", expected: 855.5 }
  strain: { entry: "macroStrain[2]" }
  flow: { mean: p }
