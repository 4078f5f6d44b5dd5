# A strip sheared between microhard walls: the first example of Martínez-Pañeda, Niordson and Bardella (2016). A plastic
# distortion xy that varies across the strip stores energy, and one yx does not, so the strip flows by both, with a
# plastic spin. A greater spinWeight resists that spin, and hardens the strip: to 1.269 with spinWeight=10.
# The expected values are from an independent finite element solution. Units: MPa and seconds, and the height is 1.
format: 1
description: A sheared strip in which plastic spin relieves the boundary layers
parameters: { length: 0.1, dissipativeLength: 0.2, spinWeight: 1, shear: 0.1, rate: 0.02 }
geometry: plane-strain
mesh: { generator: box, size: [1, [0.5, 0.5]], cells: [1, 12], grading: [1, [30, 1 / 30]] }
materials:
  - theory: distortion-gradient
    mu: 26300
    nu: 0.3
    yieldStress: 200 * (p / 0.02)^0.2
    referenceRate: rate
    rateSensitivity: 0.05
    length: length
    dissipativeLength: dissipativeLength
    spinWeight: spinWeight
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: microhard, where: [ymin, ymax] }
  - { type: fix, where: [ymin, ymax], values: { u: [rate * t * y, 0] } }
analysis: { duration: shear / rate, steps: 50 }
outputs:
  stress: { reaction: u.x / 200, where: ymax, expected: 1.1734 }
  along: { probe: plasticDistortion.xy, at: [0, 0.5], expected: 0.072998 }
  across: { probe: plasticDistortion.yx, at: [0, 0.5], expected: 0.054661 }
  spin: { line: plasticSpin.xy, from: [0, 0], to: [0, 1], points: 41 }
