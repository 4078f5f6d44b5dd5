# Its checkpoint, at t = 0.5, is of a mesh whose opposite sides have different nodes.
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: polygon, corners: [[0, 0], [1, 0], [1.5, 1], [0.5, 1]] }
  shapes: [{ type: circle, centre: [0.6, 0.3], radius: 0.2 }]
  cellSize: 0.4
materials: [{ theory: j2, E: 1000, nu: 0.3, yieldStress: 1, hardening: 100 }]
conditions:
  - { type: fix, where: side1, values: { u: 0 } }
  - { type: fix, where: side3, values: { u: [0, 0.003 * t] } }
analysis: { steps: 4 }
outputs: { force: { reaction: u.y, where: side3 } }
