# The spherical cavity of examples/cavity.yaml, on 300,000 unknowns.
format: 1
parameters: { radial: 43, around: 16 }
geometry: 3d
mesh: { generator: cube-with-cavity, radius: 1, size: 15, cells: { radial: radial, around: around }, grading: 100 }
materials:
  - theory: strain-gradient
    E: 1
    nu: 0.3
    gradient: { form: I, constants: [0.025, 0.0775, 0.0075, 0.035, 0.025] }
conditions:
  - { type: symmetry, where: [xmin, ymin, zmin] }
  - { type: traction, where: xmax, value: [1, 0, 0] }
outputs:
  opening: { probe: u.x, at: [1, 0, 0] }
