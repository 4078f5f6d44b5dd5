# A metal film sheared fast between two walls that block its plastic flow and draw off its heat:
#   dev stress = X - div S,   heatCapacity dT/dt = conductivity lap T + Y pdot + the heat of hardening,
# where the flow stress Y falls by 1 - (T / 1000 K)^0.6. At a shear of 0.5 the film bears 280 MPa, against 206 MPa between
# free, insulating walls, and its middle is 18.8 K warmer. The expected values are from an independent 1D solution.
# Its constants, in the source's plain norms, are converted here to those of a tensile test. They are not the source's own.
# Units: MPa, microns, seconds and kelvin, in which 1 W/(m K) is 1e6.
# The theory is one of small strain, so a load this high gets the warning 'large-strain'.
format: 1
description: Size effect and self-heating in a viscoplastic film under fast shear
parameters:
  thickness: 100
  shear: 0.5
  rate: 2e4
  ambient: 298
geometry: plane-strain
mesh: { generator: box, size: [thickness, [thickness / 2, thickness / 2]], cells: [1, 16], grading: [1, [16, 1 / 16]] }
materials:
  - theory: voyiadjis-song
    E: 115e3
    nu: 0.3
    yieldStress: 200 * sqrt(3 / 2)
    kinematicHardening: 600 * (3 / 2)^0.8
    hardeningExponent: 0.6
    referenceRate: 1000 * sqrt(2 / 3)
    rateSensitivity: 0.1
    length: 2
    dissipativeLength: 10
    temperature: ambient
    softening: { temperature: 1000, exponent: 0.6 }
    thermal: { heatCapacity: 3.9, conductivity: 90e6 }
    orders: { plasticStrain: 2 }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: microhard, where: [ymin, ymax] }
  - { type: fix, where: [ymin, ymax], values: { u: [rate * t * y, 0], T: ambient } }
analysis: { duration: shear / rate }
outputs:
  stress: { reaction: u.x / thickness, where: ymax, expected: 279.99 }
  warming: { probe: T - ambient, at: [0, thickness / 2], expected: 18.773 }
  dissipated: { mean: dissipatedEnergy }
  profile: { line: T, from: [0, 0], to: [0, thickness] }
