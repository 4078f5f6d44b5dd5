# The end of a locally resonant bar is shaken at one frequency: the transmission test of van Nuland, Silva, Sridhar, Geers and
# Kouznetsova (2019), on 240 of their 3360 cells, in SI units. 200 Hz lies in the gap of 142 to 311 Hz, so a small wave dies
# away as exp(-decay x), with the decay of the linear cell's exact Bloch wave. The drive swells over 15 periods, and the run
# ends on a crest. A large amplitude stiffens the rubber and moves the gap up.
format: 1
description: A wave that dies away in the gap of a metamaterial bar, at two scales
parameters: { amplitude: 1e-5, frequency: 200, size: 6.048, decay: 1.146942 }
geometry: 1d
mesh: { generator: box, size: [size], cells: [8], grading: [3] }
materials:
  - theory: two-scale
    unitCell:
      mesh:
        branched: true
        nodes: [[0], [0.0051], [0.0076], [0.0176], [0.0201], [0.0252]]
        cells: [{ type: line, nodes: [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [1, 4]] }]
        sets: { rubber: { cells: [1, 3] }, lead: { cells: [2] } }
      materials:
        - { where: rubber, theory: neo-hookean-bar, E: 118e3, density: 1300, damping: { stiffness: 2.242e-6 } }
        - { where: lead, theory: elasticity, nu: 0, E: 40.8e9, density: 11600, damping: { stiffness: 2.242e-6 } }
        - { theory: elasticity, nu: 0, E: 4.35e9, density: 1180, damping: { stiffness: 2.242e-6 } }
conditions:
  - type: fix
    where: xmin
    values: { u.x: amplitude * sin(2 * pi * frequency * t) * sin(pi / 2 * ramp(frequency * t / 15))^2 }
  - { type: fix, where: xmax, values: { u.x: 0 } }
analysis: { type: transient, duration: 17.25 / frequency, steps: 828, record: 138 }
outputs:
  transmitted:
    probe: u.x / amplitude
    at: [size / 4]
    expected: sinh(decay * 3 * size / 4) / sinh(decay * size)
  profile: { line: u.x / amplitude, from: [0], to: [size] }
