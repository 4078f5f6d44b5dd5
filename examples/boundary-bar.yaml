# A short, wide bar in tension whose ends are held level, du/dn = 0, by boundary elements: the first example of Karlis,
# Charalambopoulos and Polyzos, in SI units. The strain falls to zero over the length l at each end:
#   u = tension / E (y - l sinh(y / l) / cosh(0.6 / l)).
# The mesh is the outline of a quarter, 2.1 by 0.6, with its corner rounded to 0.05, as the method needs a smooth boundary.
format: 1
description: A strain gradient bar with a boundary layer at each end, from a mesh of its outline
parameters: { length: 0.1, E: 2.1e9, tension: 2.1e9 }
geometry: plane-strain
method: { type: boundary-elements, symmetry: [x, y] }
mesh:
  # prettier-ignore
  nodes: [
    [2.1, 0], [2.1, 0.15278], [2.1, 0.28111], [2.1, 0.385], [2.1, 0.46444], [2.1, 0.51944], [2.1, 0.55],
    [2.0983, 0.56294], [2.0933, 0.575], [2.08536, 0.58536], [2.075, 0.5933], [2.06294, 0.5983], [2.05, 0.6], [2.00444, 0.6],
    [1.93611, 0.6], [1.845, 0.6], [1.73111, 0.6], [1.59444, 0.6], [1.435, 0.6], [1.25278, 0.6], [1.04778, 0.6],
    [0.82, 0.6], [0.56944, 0.6], [0.29611, 0.6], [0, 0.6],
  ]
  cells:
    - type: line3
      # prettier-ignore
      nodes: [
        [0, 2, 1], [2, 4, 3], [4, 6, 5], [6, 8, 7], [8, 10, 9], [10, 12, 11],
        [12, 14, 13], [14, 16, 15], [16, 18, 17], [18, 20, 19], [20, 22, 21], [22, 24, 23],
      ]
  sets: { rounding: { cells: [3, 4, 5] }, end: { cells: [6, 7, 8, 9, 10, 11] } }
materials:
  - { theory: strain-gradient, E: E, nu: 0, gradient: { form: II, constants: [0, 0, 0, E * length^2 / 2, 0] } }
conditions:
  - { type: traction, where: [end, rounding], value: [0, tension * ny] }
  - { type: slope, where: end, values: { u: 0 } }
outputs:
  stretch: { probe: u.y, at: [0, 0.6], expected: tension / E * (0.6 - length * tanh(0.6 / length)) }
  hold: { probe: doubleTraction.y, at: [0, 0.6], expected: -tension * length * tanh(0.6 / length) }
  axis: { line: strain.yy, from: [0, 0], to: [0, 0.6], points: 25 }
