# The natural modes of a Cosserat block between rollers. Its pressure waves are the classical ones, while the stiffness of
# the rotations raises the frequencies of its shear waves. The first mode is a pressure wave along the block.
format: 1
description: Natural modes of a Cosserat block
parameters: { length: 0.1, coupling: 2, width: 3 }
geometry: plane-strain
mesh: { generator: box, size: [width, 1], cells: [24, 10] }
materials:
  - { theory: cosserat, lambda: 2, mu: 1, coupling: coupling, length: length, density: 1, inertiaLength: length }
conditions:
  - { type: symmetry, where: boundary }
analysis: { type: modal, modes: 8 }
outputs:
  fundamental: { entry: "frequencies[0]", expected: 1 / width }
  shear: { entry: "frequencies[1]" }
