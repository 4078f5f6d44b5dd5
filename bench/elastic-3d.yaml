# Classical elasticity on the block of block-3d.yaml: what native algebraic multigrid is best at.
format: 1
parameters: { cells: 24 }
geometry: 3d
mesh: { generator: box, size: [1, 1, 1], cells: [cells, cells, cells] }
materials:
  - { theory: elasticity, lambda: 1.5, mu: 1 }
conditions:
  - { type: fix, where: xmin, values: { u: [0, 0, 0] } }
  - { type: body-force, value: [0, -1, 0] }
outputs:
  compliance: { integral: -u.y }
