# A spherical cavity, pulled along the axis y. The section takes the place of a 3D mesh; x is the radius and z the hoop.
# The classical concentration is 2.045 for nu = 0.3. The exact values are for an infinite solid and the load of 1.
format: 1
description: A spherical cavity in a strain gradient solid, as a body of revolution
parameters: { l: 0.5, nu: 0.3 }
geometry: axisymmetric
mesh: { generator: plate-with-hole, radius: 1, size: 20, cells: { radial: 32, around: 16 }, grading: 150 }
materials:
  - { theory: strain-gradient, E: 1, nu: nu, gradient: { model: aifantis, length: l } }
conditions: # the axis needs none
  - { type: symmetry, where: ymin }
  - { type: traction, where: ymax, value: [0, 1] }
outputs:
  concentration: { probe: stress.yy, at: [1, 0], expected: 1.373439 }
  opening: { probe: u.y, at: [0, 1], expected: 1.406567 }
  equator: { line: stress.yy, from: [1, 0], to: [4, 0] }
