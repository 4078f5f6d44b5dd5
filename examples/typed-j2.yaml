# Von Mises plasticity with any hardening curve, typed as a radial return. Each point solves for its increment dp, and the
# consistent tangent follows by itself. A pressure in each cell carries the bulk modulus, since plastic flow would lock.
# A block is sheared, so that stress = flow stress / sqrt(3) and shear = stress / mu + sqrt(3) p. The shear is that of p = 0.02.
# Write `theory: j2` in the material, and the built-in theory gives the same numbers.
format: 1
description: "A theory of your own: J2 plasticity with a hardening curve"
parameters:
  mu: 80e3
  yield: 250
  saturation: 150
  last: (yield + saturation * (1 - exp(-1))) / sqrt(3)
  shear: last / mu + sqrt(3) * 0.02
theories:
  mises:
    moduli: isotropic
    parameters:
      yieldStress: { type: curve, of: p }
    fields:
      u: { type: vector, order: 2 }
      pressure: { type: scalar, order: 1, elementwise: true, complete: true }
    history:
      plasticStrain: { type: tensor, symmetric: true, traceless: true }
      p: scalar
    let:
      e: sym(grad(u))
      trial: 2 * mu * (dev(e) - old(plasticStrain))
      size: sqrt(3 / 2) * norm(trial)
      flows: size > yieldStress(old(p))
      dp:
        type: root
        residual: yieldStress(old(p) + dp) + 3 * mu * dp - size
        low: 0
        high: size / (3 * mu)
        where: flows
    update:
      p: old(p) + dp
      plasticStrain: old(plasticStrain) + if(flows, 3 / 2 * dp / size, 0) * trial
    energy: mu * norm(dev(e) - plasticStrain)^2 + pressure^2 / (2 * K)
    constraint: -pressure * (trace(e) + pressure / K)
geometry: plane-strain
mesh: { generator: box, size: [1, 1], cells: [2, 2] }
materials:
  - { theory: mises, mu: mu, nu: 0.3, yieldStress: yield + saturation * (1 - exp(-50 * p)) }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: fix, where: [ymin, ymax], values: { u: [shear * t * y, 0] } }
analysis: { steps: 20 }
outputs:
  strain: { probe: u.x, at: [0, 1] }
  stress: { reaction: u.x, where: ymax, expected: last }
