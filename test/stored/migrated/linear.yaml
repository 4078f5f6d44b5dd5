# Its checkpoint, at t = 0.5, has a linear pressure beside linear displacements.
geometry: plane-strain
mesh:
  { generator: annulus, innerRadius: 1, radius: 2, cells: { radial: 4, around: 8 }, symmetry: [x, y], cellType: quad }
materials: [{ theory: j2, E: 1000, nu: 0.3, yieldStress: 1, orders: { u: 1 } }]
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: fix, where: inner, values: { u: [0.01 * t * x, 0.01 * t * y] } }
analysis: { steps: 4 }
outputs: { force: { reaction: u.x * x + u.y * y, where: inner } }
