# A viscous bar starts with a parabolic plastic strain, whose gradient drives further flow, and a slight force pushes on its
# end: the first example of Jebahi and Forest (2021). Their model stretches on, whatever the sign of that force. With
# `model: aifantis-plasticity` the flow follows that sign however small the force, and the end reaches -0.00204.
# The expected value is the closed form.
format: 1
description: A bar whose direction of plastic flow does not hang on a vanishing force
parameters: { force: -0.1, drive: 10, c: 100, mu: 50e3, drag: 50, rate: 0.001, time: 20 }
geometry: 1d
mesh: { generator: box, size: [1], cells: [24] }
materials:
  - theory: scalar-gradient-bar
    model: jebahi-forest
    mu: mu
    nu: 0.3
    yieldStress: 0
    length: sqrt(c / mu)
    viscosity: { rate: rate, stress: drag }
initial:
  values:
    u.x: drive / (12 * c) * ((x - 1)^3 + 1)
    plasticStrain: drive / (4 * c) * (x - 1)^2
    p: drive / (4 * c) * (x - 1)^2
    microStrain: drive / (4 * c) * (x - 1)^2
conditions:
  - { type: fix, where: xmin, values: { u: 0 } }
  - { type: traction, where: xmin, field: microStrain, value: drive / 2 }
  - { type: traction, where: xmax, value: [force] }
analysis: { duration: time, steps: 10 }
outputs:
  end: { probe: plasticStrain, at: [1], expected: (drive / 2 + force) / drag * rate * time }
  profile: { line: plasticStrain, from: [0], to: [1] }
