# A film is stretched with free faces, which are then passivated: their plastic strain is frozen (Voyiadjis and Song). With a
# dissipative length the stress jumps, by 21.6 MPa over the next 0.02 % of strain. With dissipativeLength=0 it gains 3.5 MPa.
# The constants are not the source's own, and the expected value is from an independent 1D solution.
# Half of the thickness is meshed. Units: MPa, microns, seconds and kelvin.
format: 1
description: A stretched film whose stress jumps when its faces are passivated
parameters: { length: 0.1, dissipativeLength: 0.2, passivatedAt: 0.004, strain: 0.008, rate: 0.04 }
geometry: plane-strain
mesh: { generator: box, size: [0.5, 0.5], cells: [1, 10], grading: [1, 0.02] }
materials:
  - theory: voyiadjis-song
    E: 115e3
    nu: 0.3
    yieldStress: 200 * sqrt(3 / 2)
    kinematicHardening: 600 * (3 / 2)^0.8
    hardeningExponent: 0.6
    referenceRate: 0.04 * sqrt(2 / 3)
    rateSensitivity: 0.1
    length: length
    dissipativeLength: dissipativeLength
    temperature: 298
    softening: { temperature: 1000, exponent: 0.6 }
    orders: { plasticStrain: 2 }
conditions:
  - { type: periodic, between: [xmin, xmax], jump: { u.x: 0.5 * rate * t } }
  - { type: fix, where: xmin, values: { u.x: 0 } }
  - { type: symmetry, where: ymin }
  - { type: microhard, where: ymax, from: passivatedAt / rate }
analysis: { duration: strain / rate, steps: 160, record: 80 }
outputs:
  stress: { mean: stress.xx, expected: 295.54 }
  profile: { line: plasticStrain.xx, from: [0, 0], to: [0, 0.5] }
