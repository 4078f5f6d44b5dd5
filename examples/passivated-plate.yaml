# A square plate is pulled by two ends that block plastic flow (Voyiadjis and Song). At a strain of 0.4 % it bears 251 MPa,
# against 171 MPa with free ends, and the flow gathers in its middle. `from` in `microhard` would passivate them later.
# The constants are not the source's own, and the expected values are from an independent finite element solution.
# A quarter is meshed. Units: MPa, microns, seconds and kelvin.
format: 1
description: A square plate in tension, strengthened by its passivated ends
parameters: { length: 0.1, dissipativeLength: 0.2, strain: 0.004, rate: 0.04 }
geometry: plane-strain
mesh: { generator: box, size: [0.5, 0.5], cells: [4, 6], grading: [0.25, 0.05] }
materials:
  - theory: voyiadjis-song
    E: 115e3
    nu: 0.3
    yieldStress: 200 * sqrt(3 / 2)
    kinematicHardening: 600 * (3 / 2)^0.8
    hardeningExponent: 0.6
    referenceRate: 0.04 * sqrt(2 / 3)
    rateSensitivity: 0.2
    length: length
    dissipativeLength: dissipativeLength
    temperature: 298
    softening: { temperature: 1000, exponent: 0.6 }
    orders: { plasticStrain: 2 }
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: fix, where: ymax, values: { u.y: rate * t * y } }
  - { type: microhard, where: ymax }
analysis: { duration: strain / rate, steps: 40 }
outputs:
  stress: { reaction: 2 * u.y, where: ymax, expected: 250.66 }
  centre: { probe: norm(plasticStrain), at: [0, 0], expected: 0.0038405 }
