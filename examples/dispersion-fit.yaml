# Finds the constants of gradient elastodynamics from a dispersion curve, with and without the second gradient of inertia
# (De Domenico, Askes and Aifantis, 2018). The table samples a chain with two neighbours. The expected values are from an
# independent least-squares fit.
format: 1
description: Three length scales fitted to a dispersion curve
parameters: { speed: 1, length: 1, alpha: 0, beta: 0, gamma: 0 }
tables:
  measured:
    points:
      - [1 / 12 * pi, 0.26038211]
      - [2 / 12 * pi, 0.51233906]
      - [3 / 12 * pi, 0.74784622]
      - [4 / 12 * pi, 0.95971487]
      - [5 / 12 * pi, 1.1420877]
      - [6 / 12 * pi, 1.2909944]
      - [7 / 12 * pi, 1.4049163]
      - [8 / 12 * pi, 1.4852213]
      - [9 / 12 * pi, 1.5362229]
      - [10 / 12 * pi, 1.5645412]
      - [11 / 12 * pi, 1.5775533]
      - [pi, 1.5811388]
geometry: 1d
materials:
  - theory: gradient-elastodynamics
    E: speed^2
    nu: 0
    density: 1
    length: length
    alpha: alpha
    beta: beta
    gamma: gamma
analysis:
  type: dispersion
  fit:
    free: [alpha, beta, gamma]
    curves: [{ table: measured, columns: [waveNumber, angularFrequency] }]
    without: [beta]
outputs:
  fitted.alpha: { entry: fitted.alpha }
  fitted.beta: { entry: fitted.beta, expected: 0.024751 }
  fitted.gamma: { entry: fitted.gamma }
  standardError.alpha: { entry: standardError.alpha }
  standardError.beta: { entry: standardError.beta }
  standardError.gamma: { entry: standardError.gamma }
  residual: { entry: residual, expected: 0.0011657 }
  residualWithout.beta: { entry: residualWithout.beta, expected: 0.046094 }
