# Ten cells of a laminate, shaken at one end, as a homogeneous continuum of 13 fields that come from the Bloch modes of one
# cell (Comput. Mech., doi 10.1007/s00466-019-01795-z). The example `bloch-bar-layers` meshes every layer. The expected values
# are the laminate's own, from transfer matrices.
format: 1
description: A laminated bar across its fourth band gap, as a continuum of Bloch modes
parameters: { period: 0.2, stiffE: 2e9, softE: 1e8, zeta: 2e-5 }
geometry: 1d
mesh: { generator: box, size: [10 * period], cells: [90] } # 30 would do, but fields are drawn from three points in each cell
materials:
  - theory: bloch-continuum
    filter: { order: 3, strength: zeta }
    homogenized:
      mesh: { generator: box, size: [[period / 4, period / 2, period / 4]], cells: [[6, 8, 6]] }
      materials:
        - { where: xlayer2, theory: elasticity, nu: 0, E: stiffE, density: 3000, orders: { u: 3 } }
        - { theory: elasticity, nu: 0, E: softE, density: 1000 }
      conditions: [{ type: periodic, between: [xmin, xmax] }]
      modes: { centre: 5, edge: 4 }
analysis:
  type: harmonic
  frequencies: { from: 4200, to: 4750, count: 12 }
  leastImpedance: { xmin: { displacement: 1 }, xmax: { traction: 0 } }
outputs:
  end: { probe: u.x, at: [10 * period] }
  support: { reaction: u.x, where: xmin }
  endAt4400: { entry: "end[4]", expected: 5.598157e-4 }
  supportAt4400: { entry: "support[4]", expected: 7.606679e9 }
