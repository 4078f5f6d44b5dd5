# Triangular inclusions have no centre of symmetry, so the strain of the composite couples to its gradient. A bar of it
# bends sideways under pure tension. The tensors are those that Yvonnet, Auffray and Monchiet (2020) print, for a cell of 1 mm.
# The values that are expected are those of an independent spline solution. Units: MPa, mm and N.
format: 1
description: A bar that bends under tension, from saved tensors
parameters: { cell: 1, tension: 0.01 }
geometry: plane-strain
mesh: { generator: box, size: [[1, 1], [4, 4]], cells: [6, 10], grading: [[5, 0.2], [20, 0.05]] }
materials:
  - { theory: strain-gradient, element: spline, homogenized: { file: coupled-bar.json, scale: cell } }
conditions:
  - { type: fix, where: ymin, values: { u: 0 } }
  - { type: traction, where: ymax, value: [0, tension] }
outputs:
  sway: { probe: u.x, at: [1, 8], expected: -0.0054379 }
  stretch: { probe: u.y, at: [1, 8], expected: 0.033831 }
