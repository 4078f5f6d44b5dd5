# A metal with elastic fibres under shear (Fredriksson, Gudmundson and Mikkelsen, 2009, layout A). The fibres block
# plastic flow at their faces, so the composite hardens the more, the closer they stand compared with the length.
# This is a quarter of the cell, with a quarter fibre in two corners. The expected stress is from an independent solution.
# Their layout B, for which that gives 0.832: mindlin run composite.yaml --set wf=0.416 --set hf=0.416
format: 1
description: A fibre composite whose strength depends on the size of its fibres
parameters: { length: 0.1, shear: 0.02, w: sqrt(3), wf: 0.294, hf: 0.588, edge: "min(hf, 1 - hf)", fine: 1 }
geometry: plane-strain
mesh:
  generator: box
  size: [[wf, w / 2 - wf, w / 2 - wf, wf], [edge, 0.5 - edge, 0.5 - edge, edge]]
  cells: [[4 * fine, 7 * fine, 7 * fine, 4 * fine], [6 * fine, 2 * fine, 2 * fine, 6 * fine]]
  grading: [[1 / 6, 6, 1 / 6, 6], [1 / 4, 1.5, 1 / 1.5, 4]]
materials:
  - theory: elasticity
    where: { formula: (x < wf and y < hf) or (x > w - wf and y > 1 - hf) }
    E: 400
    nu: 0.3
  - { theory: gudmundson, E: 400, nu: 0.3, yieldStress: 1, hardening: 10, length: length, orders: { plasticStrain: 2 } }
conditions:
  - type: microhard
    where: { formula: (x < wf + 1e-9 and y < hf + 1e-9) or (x > w - wf - 1e-9 and y > 1 - hf - 1e-9) }
  - { type: fix, where: [xmin, ymin], values: { plasticStrain.xx: 0, plasticStrain.yy: 0 } }
  - { type: fix, where: [ymin, ymax], values: { u.x: shear * t * y } }
  - { type: fix, where: [xmin, xmax], values: { u.y: 0 } }
analysis: { steps: 12 }
outputs:
  stress: { reaction: u.x / w, where: ymax, expected: 0.7796 }
