# A damped block is shaken at its foot. Between rollers it is a bar, whose top moves by 1 / |cos(k height)| with
# k = omega / sqrt(1 + i omega damping). At the first resonance, omega = pi / 2, that is close to 8 / (pi^2 damping).
format: 1
description: The resonances of a shaken, damped block
parameters: { damping: 0.02, nu: 0 }
geometry: plane-strain
mesh: { generator: box, size: [0.4, 1], cells: [4, 16] }
materials:
  - { theory: elasticity, E: 1, nu: nu, density: 1, damping: { stiffness: damping } }
conditions:
  - { type: fix, where: ymin, values: { u: [0, 1] } }
analysis: { type: harmonic, frequencies: { from: 0.025, to: 1, count: 40 } }
outputs:
  top: { probe: u.y, at: [0.2, 1] }
  lag: { probe: u.y, at: [0.2, 1], part: phase }
  peak: { entry: "top[9]", expected: 8 / (pi^2 * damping) }
