# Standing waves in a periodic rod with microstructure, after tests A (second = 0) and B of Majorana and Tracinà.
# u = U(t) sin(k x) and chi = X(t) cos(k x) beat between an acoustic and an optical frequency, which are the roots of
#   (gamma k^2 - density w^2) (B + C k^2 - inertia w^2) = A^2 k^2.
format: 1
description: Acoustic and optical modes of Mindlin's rod, by WENO differences
parameters:
  A: 2
  second: 1
  cells: 64
  time: 2
  k: 2 * pi
  mean: (k^2 + 20 + k^2 / 4) / 2
  split: sqrt((k^2 - mean)^2 + 2 * A^2 * k^2)
  slow: sqrt(mean - split)
  fast: sqrt(mean + split)
  share: (k^2 + A * k - slow^2) / (2 * split)
geometry: 1d
mesh: { generator: box, size: [1], cells: [cells] }
materials:
  - { theory: mindlin-rod, density: 1, inertia: 0.5, gamma: 1, A: A, B: 10, C: 0.125 }
conditions:
  - { type: periodic, between: [xmin, xmax] }
initial:
  values: { u.x: sin(k * x) + second / 2 * sin(2 * k * x), chi: cos(k * x) - second * cos(2 * k * x) }
  rates: { u.x: sin(k * x), chi: cos(k * x) + 2 * second * cos(2 * k * x) }
analysis: { type: transient, scheme: weno, duration: time, record: 80 }
outputs:
  # The second mode has a node here.
  crest:
    probe: u.x
    at: [0.25]
    expected: share * (cos(fast * time) + sin(fast * time) / fast) + (1 - share) * (cos(slow * time) + sin(slow * time) / slow)
  total: { energy: total }
  displacement: { line: u.x, from: [0], to: [1], points: 65 }
  microdeformation: { line: chi, from: [0], to: [1], points: 65 }
