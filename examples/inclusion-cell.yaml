# A square array of rigid, bonded particles under tension (Borg, Niordson, Fleck and Tvergaard, 2006). Their faces block
# plastic flow, which raises the stress from 1.667 without a length to 1.884. Without `microhard` it is 1.735.
# This is a quarter of the cell. The expected stress is from an independent solution.
format: 1
description: Rigid particles that strengthen a metal the more the smaller they are, at finite strain
parameters: { length: 0.18, ratio: 0, speed: 1, radius: 0.3, strain: 0.08, rate: 0.005 * speed }
geometry: plane-strain
mesh: { generator: plate-with-hole, radius: radius, size: 1, cells: { radial: 6, around: 8 }, grading: 5 }
materials:
  - theory: borg
    E: 1 / 0.003
    nu: 0.3
    yieldStress: (1 + p / 0.003)^0.1
    referenceRate: 0.005
    rateSensitivity: 0.04
    dissipativeLength: length
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: fix, where: xmax, values: { u.x: exp(rate * t) - 1 } }
  - { type: tie, where: ymax, components: [u.y] }
  - { type: stress-ratio, where: ymax, of: xmax, value: ratio }
  - { type: fix, where: wall, values: { u: 0 } }
  - { type: microhard, where: wall }
analysis: { duration: strain / rate, steps: 20, record: 10 }
outputs:
  logarithmicStrain: { probe: log(1 + u.x), at: [1, 1] }
  trueStress: { reaction: u.x, perArea: true, where: xmax, expected: 1.8838 }
  plasticStrain: { max: p }
