# A thick layer in shear, of which only a slice near the middle can yield. It softens, and a band forms in the slightly weaker
# strip |y| < a. The rest unloads faster than the band slips, so the displacement must fall with the stress: no run that
# prescribes it can follow. With s = sqrt(3) stress and k = sqrt(softening) / length, the band's half-width w and slip obey
#   sin(k w) = drop sin(k a) / (1 - s),   slip = sqrt(3) ((1 - s) w - drop a) / softening,
# and `misfit` is the computed slip over that. Stresses are in units of the yield stress.
# The theory is one of small strain, so a load this high gets the warning 'large-strain'.
format: 1
description: Snap-back of a softening layer, followed by arc-length control
parameters:
  thickness: 150
  softening: 4
  length: 0.3
  a: 0.1
  drop: 0.05
  mu: 100
  k: sqrt(softening) / length
geometry: plane-strain
mesh: { generator: box, size: [1, [a, 1 - a, thickness - 1]], cells: [1, [4, 36, 1]] }
materials:
  - { where: ylayer3, theory: elasticity, mu: mu, nu: 0.3 }
  - theory: ramaswamy-aravas
    kinematics: small
    mu: mu
    nu: 0.3
    yieldStress: 1
    g: 1 - softening * p - if(y < a, drop, 0)
    length2: length
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: fix, where: ymin, values: { u: 0 } }
  - { type: traction, where: ymax, value: [t, 0] }
analysis: { arcLength: 0.4, steps: 12 }
outputs:
  displacement: { probe: u.x, at: [0, thickness] }
  stress: { reaction: -u.x, where: ymin }
  misfit:
    probe: (u.x - t / mu) * softening / sqrt(3) / ((1 - sqrt(3) * t) * (pi - asin(min(drop * sin(k * a) / (1 - sqrt(3) * t), 1))) / k - drop * a)
    at: [0, 1]
    expected: 1
  band: { line: p, from: [0, 0], to: [0, 0.9], points: 37 }
