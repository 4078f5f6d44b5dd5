# A hole in a plate that is itself full of small voids (Zybell, Mühlich and Kuna, 2008). While the voids are far smaller
# than the hole, it triples the stress. The factor falls as they grow, and so does the stress on the voids at the hole,
# which the field failureIndex compares with the strength of the matrix.
# Try it with: mindlin run porous-hole.yaml --set cellRadius=0.1
format: 1
description: The size effect at a hole in a porous solid, and where its voids fail
parameters: { cellRadius: 0.5, porosity: 0.2 }
geometry: plane-strain
mesh: { generator: plate-with-hole, radius: 1, size: 60, cells: { radial: 40, around: 24 }, grading: 800 }
materials:
  - { theory: porous, E: 1, nu: 0.3, porosity: porosity, cellRadius: cellRadius, strength: 10 }
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: traction, where: xmax, value: [1, 0] }
outputs:
  concentration: { probe: stress.xx, at: [0, 1], expected: 2.4844 }
  opening: { probe: u.x, at: [1, 0], expected: 3.7589 }
  failure: { max: failureIndex }
  ligament: { line: failureIndex, from: [0, 1], to: [0, 4] }
