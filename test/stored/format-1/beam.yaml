format: 1
parameters: { load: 1, scale: 0.5 }
geometry: plane-strain
mesh: { generator: box, size: [4, 1], cells: [8, 4] }
materials: [{ theory: strain-gradient, homogenized: { file: material.json, scale: scale } }]
conditions:
  - { type: clamp, where: xmin }
  - { type: traction, where: xmax, value: [0, load] }
outputs:
  deflection: { mean: u.y, where: xmax }
