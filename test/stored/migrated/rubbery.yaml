# Its checkpoint, at t = 0.5, has no pressure.
geometry: plane-strain
mesh:
  { generator: annulus, innerRadius: 1, radius: 2, cells: { radial: 4, around: 8 }, symmetry: [x, y], cellType: quad9 }
materials: [{ theory: cosserat, E: 1, nu: 0.4999, coupling: 1, length: 0.1, relaxation: [{ share: 0.3, time: 1 }] }]
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: fix, where: inner, values: { u: [0.01 * t * x, 0.01 * t * y] } }
analysis: { steps: 4 }
outputs: { force: { reaction: u.x * x + u.y * y, where: inner } }
