# A square array of voids under tension (Borg, Niordson, Fleck and Tvergaard, 2006). Plastic flow gathers round a void,
# and its gradient costs work, so small voids grow more slowly and the metal is stronger. With length 0 the area grows by
# 21 % and not 13 %. This is a quarter of the cell. The expected values are from an independent solution.
format: 1
description: Voids that grow more slowly the smaller they are, at finite strain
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
analysis: { duration: strain / rate, steps: 20, record: 10 }
outputs:
  logarithmicStrain: { probe: log(1 + u.x), at: [1, 1] }
  trueStress: { reaction: u.x, perArea: true, where: xmax, expected: 1.4233 }
  voidGrowth:
    integral: (x + u.x) * (ny * grad(u).yx - nx * (1 + grad(u).yy)) / (pi / 4 * radius^2)
    where: wall
    expected: 1.1335
  plasticStrain: { max: p }
