# The strip of micropolar-bending with two slip systems, each in the band of its planes that miss the ends. The source has
# the thicknesses 4 and 8.
# The moment is over that of an elastic strip with 50 MPa at its faces. The value that is expected is that of an independent finite
# element solution. Units: MPa, micrometres and s.
format: 1
description: A micropolar crystal bent in double slip
parameters:
  thickness: 1
  angle: 30
  length: 0.1
  ratio: 5
  top: thickness / 2
  half: 1.5 * thickness
  run: thickness / tan(angle * pi / 180) # of a slip plane, along x
geometry: plane-strain
mesh:
  generator: shapes
  outline: { type: rectangle, origin: [-half, -top], size: [2 * half, thickness] }
  # Cells must follow the edges of the bands. So draw the four wedges outside a band, and then their overlaps.
  shapes:
    - { type: polygon, name: a, corners: [[-half, -top], [run - half, top], [-half, top]] }
    - { type: polygon, name: b, corners: [[-half, top], [run - half, -top], [-half, -top]] }
    - { type: polygon, name: c, corners: [[half, -top], [half - run, top], [half, top]] }
    - { type: polygon, name: d, corners: [[half, top], [half - run, -top], [half, -top]] }
    - { type: polygon, name: e, corners: [[-half, -top], [run / 2 - half, 0], [-half, top]] }
    - { type: polygon, name: f, corners: [[half, -top], [half - run / 2, 0], [half, top]] }
    - { type: polygon, name: g, corners: [[run - half, top], [half - run, top], [0, top * (2 * half / run - 1)]] }
    - { type: polygon, name: h, corners: [[run - half, -top], [half - run, -top], [0, top * (1 - 2 * half / run)]] }
  cellSize: thickness / 10 + 0.3 * min(top - abs(y), half - abs(x))
materials:
  - theory: micropolar-crystal
    mu: 26300
    nu: 0.33
    coupling: 263000
    length: length
    edgeLength: ratio * length
    viscosity: { rate: 1e-3, stress: 5, exponent: 5 }
    dislocations: { burgers: 2.5e-4, strength: 0.5, initial: 1e-6, freePath: 16.67 }
    yieldStress: 20
    slipSystems: { angles: [angle, -angle] }
    active:
      - abs(x - y * run / thickness) < half - run / 2
      - abs(x + y * run / thickness) < half - run / 2
conditions:
  - { type: fix, where: [xmin, xmax], values: { u.x: 1e-3 * t * y * sign(x) } }
  - { type: fix, where: { point: [half, top] }, values: { u.y: 0 } }
analysis: { duration: 20, steps: 5 }
outputs:
  moment: { reaction: u.x * y / (2 / 3 * 50 * top^2), where: xmax, expected: 2.894 }
  necessary: { mean: gnd }
  stored: { mean: rho }
