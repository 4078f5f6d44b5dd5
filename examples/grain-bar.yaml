# A bar of three grains with microhard boundaries (Runesson, Ekh and Larsson, 2017). Its ends are microtied, which joins the
# two outer grains into one. Make them microfree or microhard for the softer and the stiffer response: 1827 and 2062 MPa.
# The value that is expected is that of a sine series in each grain. Units: MPa, micrometres and s.
format: 1
description: A bar of three viscoplastic grains
parameters: { first: 0.2, length: 0.01, rate: 0.2 }
geometry: 1d
mesh: { generator: box, size: [[first, 1, 1]], cells: [16] }
materials:
  - theory: viscoplastic-grains-bar
    E: 200e3
    nu: 0.3
    yieldStress: 1000
    hardening: 1e4
    gradientHardening: 1e7
    length: length
    viscosity: { rate: rate, stress: 1000 }
conditions:
  - { type: microhard, where: grain-boundaries }
  - { type: microtied, where: boundary }
analysis: { type: homogenization, scheme: affine, strain: { xx: 0.005 * t }, duration: 10, steps: 10 }
outputs:
  stress: { entry: "macroStress[0]", expected: 1904.54 }
  strain: { entry: "macroStrain[0]" }
  profile: { line: p, from: [0], to: [first + 2], points: 100 }
