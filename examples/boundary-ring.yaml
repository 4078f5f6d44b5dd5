# A thick ring under pressure on both faces, by boundary elements: the second example of Karlis, Charalambopoulos and
# Polyzos. The exact displacement is A r + B / r + C I1(r / l1) + D K1(r / l1). Without `method`, the same file runs on
# finite elements, which want more cells along the radius.
# Try it with: mindlin run boundary-ring.yaml --set factor=16
format: 1
description: A strain gradient ring under pressure, by boundary elements
parameters: { factor: 1, inside: 1e5, outside: 2e5 }
geometry: plane-strain
method: { type: boundary-elements, interior: true }
mesh: { generator: annulus, innerRadius: 1.05, radius: 2.1, cells: { radial: 4, around: 8 }, symmetry: [x, y] }
materials:
  - theory: strain-gradient
    E: 4e9
    nu: 0.4
    gradient:
      form: II
      constants: [13.86e6 * factor, 11.24e6 * factor, 7.226e6 * factor, 8.252e6 * factor, 4.31e6 * factor]
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: pressure, where: inner, value: inside }
  - { type: pressure, where: outer, value: outside }
outputs:
  bore: { probe: u.x, at: [1.05, 0], expected: -6.431974e-5 }
  middle: { probe: u.x, at: [1.5, 0], expected: -5.764363e-5 }
  hoop: { line: stress.yy, from: [1.05, 0], to: [2.1, 0], points: 41 }
