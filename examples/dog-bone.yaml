# A copper crystal with 12 slip systems is pulled by 15 % in half a second, between grips that block slip and stay at 293 K
# (McBride, Bargmann and Reddy, 2015). The neck first cools by its elastic expansion, and then heats by its slip. What
# does not become heat is stored in dislocations, and heatFraction is the share that does.
# The shape is not the paper's, and the length of 0.01 there is raised so that these few cells resolve it. The values
# that are expected are those of an independent solution on this mesh and with these steps. Units: N, mm, s and K.
# The theory is one of small strain, so a load this high gets the warning 'large-strain'.
format: 1
description: Self-heating and stored energy in a crystal specimen under tension
parameters: { pull: 1.8, seconds: 0.5, length: 2, cellSize: 1.5, layers: 1, steps: 5 }
geometry: 3d
mesh:
  generator: extrusion
  section:
    generator: shapes
    outline:
      type: polygon
      corners: [[-2, 0], [2, 0], [1, 4], [1, 8], [2, 12], [-2, 12], [-1, 8], [-1, 4]]
    cellSize: cellSize
    cellType: quad
  length: 1
  cells: layers
materials:
  - theory: thermoplastic-crystal
    C11: 153e3
    C12: 119e3
    C44: 49e3
    slipSystems: fcc
    yieldStress: 81
    referenceRate: 1
    rateSensitivity: 1
    dissipativeLength: length
    dislocations: { burgers: 2.5e-7, initial: 100, saturation: 1e9, accumulation: 3e10 }
    recovery: { rate: 1e-5, activation: 5773 }
    temperature: 293
    thermal: { heatCapacity: 3.45, conductivity: 385, expansion: 17e-6 }
    orders: { u: 1 } # the paper's cells, which get the warning 'locking'
conditions:
  - { type: microhard, where: [side1, side5] }
  - { type: fix, where: [side1, side5], values: { u: [0, pull * t / seconds * y / 12, 0], T: 293 } }
analysis:
  duration: seconds
  steps: [{ until: seconds / 250, steps: 1 }, { steps: steps }]
outputs:
  force: { reaction: u.y, where: side5, expected: 876.7 }
  warming: { mean: T - 293, expected: 1.5119 }
  stored: { mean: defectEnergy, expected: 11.196 }
  neckWarming: { probe: T - 293, at: [0, 6, 0.5] }
  neckHeatFraction: { probe: heatFraction, at: [0, 6, 0.5] }
