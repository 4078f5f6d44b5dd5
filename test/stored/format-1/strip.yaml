format: 1
description: A gradient plastic strip under a measured stretch
parameters: { length: 0.2, strain: 0.01, height: 2 * 0.5 }
tables:
  history: { file: history.csv }
  curve: { points: [[0, 1], [0.01, 1.2], [1, 3]] }
geometry: plane-strain
mesh: { generator: box, size: [2, height], cells: [2, 3], grading: [1, 2] }
materials:
  - { where: { formula: x > 1 }, theory: j2, E: 400, nu: 0.3, yieldStress: 1.2, hardening: 10, kinematicHardening: 5 }
  - { theory: gudmundson, E: 400, nu: 0.3, yieldStress: curve(p), length: length }
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: fix, where: xmax, values: { u.x: 2 * strain * history(t) } }
  - { type: microhard, where: ymax, from: 0.25 }
analysis: { steps: 8 }
outputs:
  force: { reaction: u.x, where: xmax }
  peak: { max: p }
  profile: { line: stress.xx, from: [0.5, 0], to: [0.5, height], points: 3 }
