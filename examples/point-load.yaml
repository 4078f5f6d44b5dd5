# A force is switched on at the centre of a square on rollers, and sends out pressure and shear waves. Under it the classical
# displacement is infinite, and so is the micro displacement u. The macro displacement is finite, and converges.
# The third example of De Domenico and Askes (2017). The value that is expected is that of a double Fourier series.
format: 1
description: Waves from a point load, with no singularity
parameters: { length: 0.05, alpha: 4, beta: 2 }
geometry: plane-strain
mesh: { generator: box, size: [[0.5, 0.5], [0.5, 0.5]], cells: [[9, 9], [9, 9]], grading: [[0.25, 4], [0.25, 4]] }
materials:
  - {
      theory: gradient-elastodynamics,
      E: 100,
      nu: 0.25,
      density: 1,
      length: length,
      alpha: alpha,
      beta: beta,
      gamma: 1,
    }
conditions:
  - { type: symmetry, where: boundary }
  - { type: point-force, at: [0.5, 0.5], value: [1, 1] }
analysis: { type: transient, duration: 0.05, steps: 40, record: 20 }
outputs:
  centre: { probe: uMacro.x, at: [0.5, 0.5], expected: 0.0074305 }
  profile: { line: uMacro.x, from: [0, 0.5], to: [1, 0.5] }
