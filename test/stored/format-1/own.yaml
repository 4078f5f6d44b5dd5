format: 1
geometry: 1d
mesh: { generator: box, size: [1], cells: [4] }
materials: [{ theory: stiffening, modulus: 2 }]
conditions:
  - { type: clamp, where: xmin }
  - { type: body-force, value: [3 * t] }
analysis: { steps: 8 }
outputs:
  tip: { probe: u.x, at: [1] }
