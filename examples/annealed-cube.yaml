# A crystal with two slip systems is sheared for 50 s between walls that block slip. The walls are then heated to 423 K by
# 5000 s and kept there (McBride, Bargmann and Reddy, 2015). Cold work all but saturates the density of dislocations, and
# the heat removes them, fastest at about 2600 s:
#   d rho / dt = accumulation (1 - rho / saturation) G - 1e-5 exp(-5773 K / T) rho^2.
# The values that are expected are those of an independent solution on this mesh and with about these steps. Shorter steps
# lower them by about 5 %.
# The paper's cube has an edge of 1 and 35 x 35 x 10 cells. Units: N, mm, s and K.
format: 1
description: Cold work in seconds and annealing in hours, in a sheared crystal
parameters: { edge: 0.04, shear: 0.1, furnace: 423, cells: 4, layers: 4 }
geometry: 3d
mesh: { generator: box, size: [edge, edge, edge], cells: [cells, cells, layers], cellType: hexahedron }
materials:
  - theory: thermoplastic-crystal
    E: 115e3
    nu: 0.35
    slipSystems: { angles: [60, -60] }
    yieldStress: 81
    referenceRate: 1
    rateSensitivity: 1
    dissipativeLength: 0.01
    dislocations: { burgers: 2.5e-7, initial: 1e6, saturation: 1e9, accumulation: 3e10 }
    recovery: { rate: 1e-5, activation: 5773 }
    temperature: 293
    thermal: { heatCapacity: 3.45, conductivity: 385, expansion: 17e-6 }
    orders: { u: 1 } # the paper's cells, which get the warning 'locking'
conditions:
  - { type: microhard, where: [ymin, ymax] }
  - type: fix
    where: [ymin, ymax]
    values:
      u: [shear * ramp(t / 50) * y, 0, 0]
      T: 293 + (furnace - 293) * ramp((t - 50) / 4950)
analysis:
  duration: 10000
  steps: [{ until: 50, steps: 10 }, { until: 5000, steps: 30 }, { steps: 30 }]
  record: [10, 25, 50, 1000, 2000, 2600, 3200, 4000, 5000, 7500]
outputs:
  density: { mean: rho1, expected: 1.522e7 }
  stored: { mean: defectEnergy, expected: 0.04052 }
  recovering: { probe: recoveryRate, at: [edge / 2, edge / 2, edge / 2] }
  necessary: { mean: gnd }
