// Small problem files that the tests of input vary.

export const PLATE = `# Zugversuch: 20 °C, µm
format: 1
parameters: { load: 2.5 }
tables:
  ramp: { points: [[0, 0], [1, 1]], beyond: hold }
geometry: plane-strain
mesh: { generator: box, size: [2, 1], cells: [2, 1] }
materials:
  - where: all
    theory: elasticity
    E: 10
    nu: 0
    orders: { u: 1 }
conditions:
  - { type: fix, where: xmin, values: { u: [0, 0] } }
  - { type: traction, where: xmax, value: [-load * ramp(t), 0] }
outputs:
  tip: { probe: u.x, at: [2, 0.5], expected: -0.5 }
`;

/** Uses as many keys as one problem can. */
export const BROAD = `
description: A strip
tables:
  curve: { file: curve.csv, columns: [x, f], separator: semicolon, decimal: comma, firstLine: 2, sort: true }
geometry: plane-strain
mesh:
  nodes: [[0, 0], [1, 0], [1, 1], [0, 1]]
  cells: [{ type: quad, nodes: [[0, 1, 2, 3]] }]
  sets: { left: { faces: [[0, 3]] }, corner: { nodes: [2] }, body: { cells: [0] } }
materials:
  - { theory: strain-gradient, E: 1, nu: 0.3, gradient: { model: couple-stress, length: 0.5 } }
conditions:
  - { type: clamp, where: left }
  - { type: pressure, where: { formula: y > 0.9 }, value: curve(x) }
  - { type: point-force, where: { point: [1, 1] }, value: [0, 1], field: u }
  - { type: equation, terms: [{ component: u.x, at: [1, 0], factor: 2 }], value: 0 }
outputs:
  a: { line: u.y, from: [0, 0], to: [1, 1], points: 3 }
  b: { reaction: u.y, where: left }
  c: { integral: mises(stress) }
  d: { mean: u.x, where: body }
  e: { max: u.x }
`;

export const CURVE = 'Test 7\nx;"f"\n0;0\n\n0,5;1,25e1\n1;20;\n';
export const FILES = { "curve.csv": CURVE };
