# The Cosserat solid, typed in index notation. A film is sheared between walls that block its rotation:
#   stress = mu shear / (1 - N^2 tanh(h) / h),   N^2 = coupling / (mu + coupling),   h = N thickness / (sqrt(2) length).
# Write `theory: cosserat` in the material, and the built-in theory gives the same numbers.
format: 1
description: "A theory of your own: the Cosserat solid in index notation"
parameters:
  thickness: 1
  shear: 0.001
  mu: 26300
  coupling: 52600
  length: 0.1
  N: sqrt(coupling / (mu + coupling))
  h: N * thickness / (sqrt(2) * length)
theories:
  micropolar:
    source: E. and F. Cosserat, Theorie des corps deformables (1909)
    moduli: isotropic
    parameters: { coupling: positive, length: positive }
    fields:
      u: { type: vector, order: 2 }
      phi: { type: vector, order: 1, axial: true }
    let:
      e[ij]: grad(u)[ij] + permutation[ijk] * phi[k]
      curvature: grad(phi)
    energy: >
      hooke(sym(e), lambda, mu) + coupling * norm(skew(e))^2
      + mu * length^2 * curvature[ij] * curvature[ij]
    quantities:
      coupleStress: conjugate(energy, curvature)
    layerWidths:
      - length * sqrt((mu + coupling) / (2 * coupling))
geometry: plane-strain
mesh: { generator: box, size: [thickness, thickness], cells: [1, 80] }
materials:
  - { theory: micropolar, mu: mu, nu: 0.33, coupling: coupling, length: length }
conditions:
  - { type: periodic, between: [xmin, xmax] }
  - { type: clamp, where: ymin }
  - { type: clamp, where: ymax, values: { u.x: shear * thickness } }
outputs:
  stress: { reaction: u.x / thickness, where: ymax, expected: mu * shear / (1 - N^2 * tanh(h) / h) }
  couple: { line: coupleStress.zy, from: [0, 0], to: [0, thickness] }
