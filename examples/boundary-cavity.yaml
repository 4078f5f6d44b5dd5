# A spherical cavity in an infinite strain gradient solid, by boundary elements (Karlis, Charalambopoulos and Polyzos).
# Only the wall carries unknowns, and no outer boundary has to be put far away. In classical elasticity the stress at the
# equator is 2.045 times the remote one. The expected values are those of the closed form, in modified Bessel functions.
# Try it with: mindlin run boundary-cavity.yaml --set radius=4
format: 1
description: A cavity in an infinite strain gradient solid, by boundary elements
parameters: { radius: 1, load: 1 }
geometry: 3d
method:
  type: boundary-elements
  exterior: { stress: { xx: load }, without: outer }
mesh: { generator: cube-with-cavity, radius: radius, size: 2 * radius, cells: { radial: 1, around: 4 } }
materials:
  - theory: strain-gradient
    E: 1
    nu: 0.3
    gradient: { form: II, constants: [0.02, 0.26, 0.03, 0.03, -0.02] }
conditions:
  - { type: symmetry, where: [xmin, ymin, zmin] }
outputs:
  concentration: { probe: stress.xx / load, at: [0, radius, 0], expected: 1.461499 }
  opening: { probe: u.x / radius, at: [radius, 0, 0], expected: 1.617017 }
  ligament: { line: stress.xx / load, from: [0, radius, 0], to: [0, 3 * radius, 0], points: 11 }
