# A strip of one crystal is bent by turning its ends. It slips on one system, in the band of planes that miss the ends. The dislocations
# that bending needs (the field gnd) outnumber the stored ones (rho), and make a thin strip stronger. The source has the angles 30 and 60,
# and the thicknesses 2 and 4.
# The moment is over that of an elastic strip with 50 MPa at its faces. The value that is expected is that of an independent finite
# element solution. Units: MPa, micrometres and s.
format: 1
description: A micropolar crystal bent in single slip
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
  shapes: [{ type: polygon, name: band, corners: [[-half, -top], [half - run, -top], [half, top], [run - half, top]] }]
  cellSize: thickness / 11 + 0.2 * min(top - abs(y), half - abs(x))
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
    slipSystems: { angles: [angle] }
    active:
      - abs(x - y * run / thickness) < half - run / 2
conditions:
  - { type: fix, where: [xmin, xmax], values: { u.x: 1e-3 * t * y * sign(x) } }
  - { type: fix, where: { point: [half, top] }, values: { u.y: 0 } }
analysis: { duration: 20, steps: 5 }
outputs:
  moment: { reaction: u.x * y / (2 / 3 * 50 * top^2), where: xmax, expected: 4.446 }
  necessary: { mean: gnd }
  stored: { mean: rho }
