# One cell of a bar of stiff and soft layers. In a band, waves travel with a real wave number; in a gap they decay. The
# expected values are from the transfer matrix of two layers.
format: 1
description: The bands of a laminate, with the decay in its gaps
parameters: { period: 0.2, fraction: 0.5, stiffE: 2e9, softE: 1e8 }
geometry: 1d
mesh: { generator: box, size: [[fraction * period, (1 - fraction) * period]], cells: [8] }
materials:
  - { where: xlayer1, theory: elasticity, nu: 0, E: stiffE, density: 3000, orders: { u: 3 } }
  - { where: xlayer2, theory: elasticity, nu: 0, E: softE, density: 1000, orders: { u: 3 } }
conditions:
  - { type: periodic, between: [xmin, xmax] }
analysis: { type: wave-numbers, frequencies: { from: 0, to: 5000, count: 201 } }
outputs:
  waveNumberAt250: { entry: "waveNumbers[10][0]", expected: 0.331804 * pi / 0.2 }
  attenuationAt900: { entry: "attenuations[36][0]", expected: 0.5150755 * pi / 0.2 }
