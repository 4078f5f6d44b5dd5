# The last example of Majorana and Tracinà: a pulse of strain enters a rod of two materials with a narrow transition.
# The characteristic form holds second derivatives of the constants, so the transition must be smooth.
# The expected value is that of 300 finite elements and 8000 steps of average-acceleration.
format: 1
description: A strain pulse crosses a graded interface in Mindlin's rod, by WENO differences
parameters:
  pulse: 0.2
  width: 0.02
  A: 0.2
geometry: 1d
mesh: { generator: box, size: [1], cells: [250] }
materials:
  - theory: mindlin-rod
    density: 1.5 + 0.5 * tanh((x - 0.5) / width)
    inertia: 0.0015 - 0.0005 * tanh((x - 0.5) / width)
    gamma: 2 + tanh((x - 0.5) / width)
    A: A
    B: 1.5 + 0.5 * tanh((x - 0.5) / width)
    C: 0.00075 + 0.00025 * tanh((x - 0.5) / width)
conditions:
  - { type: surface, where: xmin, law: { strain: "if(t < pulse, sin(pi * t / pulse)^4, 0)" } }
  - { type: clamp, where: xmax }
analysis: { type: transient, scheme: weno, duration: 0.8, record: 80 }
outputs:
  transmitted: { probe: strain.xx, at: [0.72], expected: 0.28789 }
  profile: { line: strain.xx, from: [0], to: [1], points: 201 }
