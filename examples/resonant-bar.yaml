# A burst runs into a bar of 240 locally resonant cells (van Nuland, Silva, Sridhar, Geers and Kouznetsova, 2019), in SI
# units. Eight elements stand for the bar, and each of their integration points solves a cell: a lead core on rubber that
# stiffens as it is squeezed. Between 142 and 311 Hz the cores take up the wave. The expected value is that of a mesh of
# all the cells; linear rubber misses it by 15 %.
format: 1
description: A nonlinear metamaterial bar at two scales
parameters: { amplitude: 0.001, frequency: 100 }
geometry: 1d
mesh: { generator: box, size: [6.048], cells: [8] }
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
      means: { sway: u.x }
conditions:
  - type: fix
    where: xmin
    values: { u.x: "if(t < 3 / frequency, amplitude * sin(2 * pi * frequency * t) * sin(pi * frequency * t / 3)^2, 0)" }
  - { type: fix, where: xmax, values: { u.x: 0 } }
analysis: { type: transient, duration: 0.0325, steps: 975, record: 65 }
outputs:
  quarter: { probe: u.x, at: [1.512], expected: 0.0009169 }
