# A round bar, clamped at one end and pulled at the other (Kaiser, Forest and Menzel, 2021), in N and mm. Its surface carries
# no stress, so it has 0.706 of the classical stiffness, and its core bears 2972 MPa where the mean is 2101. With nu above
# zero there are radial and hoop stresses too. The expected values are from a spectral solution for an endless bar.
format: 1
description: A stress gradient cylinder in tension, softer than a classical one
parameters: { length: 1, radius: 10, force: 660e3, E: 210e3, nu: 0.3, mean: force / (pi * radius^2) }
geometry: axisymmetric
mesh: { generator: box, size: [radius, 100], cells: [14, 40], grading: [0.2, 1] }
materials:
  - { theory: stress-gradient, E: E, nu: nu, length: length }
conditions:
  - { type: clamp, where: ymin }
  - { type: stress, where: ymax, value: { yy: mean } }
outputs:
  shrinkage: { probe: u.x, at: [radius, 50], expected: -0.0322937 }
  core: { probe: stress.yy, at: [0, 50], expected: 2971.73 }
  hoop: { probe: stress.zz, at: [8, 50], expected: -89.0944 }
  across: { line: stress.yy, from: [0, 50], to: [radius, 50] }
