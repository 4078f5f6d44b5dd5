format: 1
geometry: 1d
mesh: { generator: box, size: [1], cells: [8] }
materials:
  - { theory: micromorphic, E: 1, nu: 0.25, coupling: 2, length: 0.1, density: 1, inertiaLength: 0.05 }
conditions:
  - { type: clamp, where: xmin }
  - { type: traction, where: xmax, value: [sin(6 * t)] }
analysis: { type: transient, duration: 1, steps: 8 }
outputs:
  tip: { probe: u.x, at: [1] }
  kinetic: { energy: kinetic }
