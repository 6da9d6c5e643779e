title: Sphere in a uniform stream
parameters: { Re: 100, n: 16 }
grid:
  x:
    - { range: [-10, -0.75], cells: n, cluster: { at: end, ratio: 30 } }
    - { range: [-0.75, 0.75], cells: 3 * n / 2 }
    - { range: [0.75, 15], cells: 3 * n / 2, cluster: { at: start, ratio: 30 } }
  y: &across
    - { range: [0, 0.75], cells: 3 * n / 4 }
    - { range: [0.75, 8], cells: 3 * n / 4, cluster: { at: start, ratio: 30 } }
  z: *across
fluid: { viscosity: 1 / Re }
boundaries:
  default: symmetry
  entry: { side: xmin, type: inlet, velocity: [1, 0, 0] }
  exit: { side: xmax, type: outlet }
obstacles:
  sphere: { stl: sphere.stl }
measure:
  quarterDrag: { force: sphere, direction: [1, 0, 0] }
  Cd: { formula: 2 * (4 * quarterDrag) / (pi / 4) }
expect:
  - { measure: Cd, value: 1.08, tolerance: 4%, when: Re == 100, source: Johnson & Patel 1999 }
