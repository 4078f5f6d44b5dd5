# A slice of a foil in pure bending: the third example of Jebahi and Forest (2021). The gradient of the equivalent plastic
# strain draws flow inwards from the faces, so the elastic core shrinks faster than in classical plasticity, and closes at
# a curvature of 0.0367. The run finds its edge by itself, here at 0.224 w, to within a cell. The expected values are their
# closed form, for a solid that keeps its volume. Units: MPa and mm.
format: 1
description: A bent foil whose elastic core shrinks, with the gradient of one scalar
parameters: { curvature: 0.0117, w: 0.005, mu: 300e3, c: 0.25, slice: w / 4 }
geometry: plane-strain
mesh: { generator: box, origin: [0, -w], size: [slice, 2 * w], cells: [1, 160] }
materials:
  - { theory: jebahi-forest, mu: mu, nu: 0.4999, yieldStress: 20, hardening: 10e3, length: sqrt(c / mu) }
conditions:
  - { type: periodic, between: [xmin, xmax], jump: { u: [curvature * slice * y * t, 0] } }
  - { type: fix, where: { point: [0, 0] }, values: { u: 0 } }
analysis: { steps: 10 }
outputs:
  moment: { integral: stress.xx * y / slice, expected: 5.898e-4 }
  face: { probe: equivalentPlasticStrain, at: [0, w], expected: 3.7835e-5 }
  core: { mean: p == 0 }
  profile: { line: equivalentPlasticStrain, from: [0, -w], to: [0, w], points: 81 }
