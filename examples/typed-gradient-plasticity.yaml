# Gradient plasticity with the plastic strain as a field, typed as an energy and a dissipation. There is no return mapping:
# each step minimises their sum. A film is sheared between walls that block plastic flow:
#   shear = stress / mu + 3 / H (stress - yield / sqrt(3)) (1 - tanh(h) / h),   h = sqrt(2 H / (3 mu)) thickness / (2 length).
# Write `theory: gudmundson` in the material, and the built-in theory gives the same numbers.
format: 1
description: "A theory of your own: gradient plasticity from an energy and a dissipation"
parameters:
  thickness: 1
  length: 0.1
  shear: 0.02
  E: 400
  H: 10
  yield: 1
  mu: E / 2.6
  h: sqrt(2 * H / (3 * mu)) * thickness / (2 * length)
  softness: 3 / H * (1 - tanh(h) / h)
theories:
  energetic:
    source: P. Fredriksson, P. Gudmundson, L. P. Mikkelsen, Int. J. Solids Struct. 46, 3977-3987 (2009)
    moduli: isotropic
    parameters: { yieldStress: positive, hardening: non-negative, length: positive }
    fields:
      u: { type: vector, order: 2 }
      plasticStrain: { type: tensor, order: 1, symmetric: true, traceless: true, plastic: true }
      pressure: { type: scalar, order: 1, elementwise: true, complete: true }
    history: { p: scalar }
    let:
      e: sym(grad(u))
      increment: plasticStrain - old(plasticStrain)
      dp: flowNorm([[2 / 3, increment]], yieldStress / E)
    energy: >
      mu * norm(dev(e) - plasticStrain)^2 + pressure^2 / (2 * K)
      + mu * length^2 / 2 * norm(grad(plasticStrain))^2
    constraint: -pressure * (trace(e) + pressure / K)
    dissipation: work(yieldStress + hardening * (old(p) + dp), dp)
    update:
      p: old(p) + sqrt(2 / 3) * norm(increment)
geometry: plane-strain
mesh: { generator: box, size: [thickness, thickness], cells: [1, 40] }
materials:
  - { theory: energetic, E: E, nu: 0.3, yieldStress: yield, hardening: H, length: length }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: microhard, where: [ymin, ymax] }
  - { type: fix, where: [ymin, ymax], values: { u: [shear * t * y, 0] } }
outputs:
  strain: { probe: u.x / thickness, at: [0, thickness] }
  stress:
    reaction: u.x / thickness
    where: ymax
    expected: (shear + softness * yield / sqrt(3)) / (1 / mu + softness)
  profile: { line: 2 * plasticStrain.xy, from: [0, 0], to: [0, thickness], points: 41 }
