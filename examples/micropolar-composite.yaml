# A quarter of the cell of a crystal with elastic particles, in shear along its one slip system. These particles block every slip
# plane (Material II). With width and height 0.416 they leave a free vein, and the composite hardly hardens (Material I).
# The value that is expected is that of an independent finite element solution. Units: MPa, micrometres and s.
format: 1
description: Particles in a micropolar crystal
parameters: { size: 1, width: 0.294, height: 0.588, length: 0.1, ratio: 5 }
geometry: plane-strain
mesh:
  generator: box
  size:
    - [width * size, (sqrt(3) / 2 - width) * size, (sqrt(3) / 2 - width) * size, width * size]
    - ["min(height, 1 - height) * size", abs(2 * height - 1) * size, "min(height, 1 - height) * size"]
  cells: [[5, 4, 4, 5], [7, 3, 7]]
  grading: [[1, 6, 1 / 6, 1], 1]
materials:
  - where:
      formula: (x < width * size and y < height * size) or (x > (sqrt(3) - width) * size and y > (1 - height) * size)
    theory: cosserat
    mu: 192300
    nu: 0.17
    coupling: 263000
    beta: 26300 * length^2
    gamma: 26300 * length^2
    orders: { phi: 2 }
  - theory: micropolar-crystal
    mu: 26300
    nu: 0.33
    coupling: 263000
    length: length
    edgeLength: ratio * length
    viscosity: { rate: 1e-3, stress: 5, exponent: 5 }
    dislocations: { burgers: 2.5e-4, strength: 0.5, initial: 1e-6, freePath: 16.67 }
    yieldStress: 21
    slipSystems: { angles: [0] }
conditions:
  - { type: fix, where: [xmin, xmax, ymax], values: { u.y: 0 } }
  - { type: fix, where: [ymin, ymax], values: { u.x: 1e-3 * t * y } }
analysis: { duration: 10, steps: 10, record: 5 }
outputs:
  stress: { reaction: u.x, where: ymax, perArea: true, expected: 89.4583 }
