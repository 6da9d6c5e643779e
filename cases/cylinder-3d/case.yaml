title: Cylinder in a square duct, Re 20
parameters: { n: 24, H: 0.41, D: 0.1, U: 0.2 }
grid:
  x:
    - { range: [0, 0.4], cells: n / 2, cluster: { at: end, ratio: 8 } }
    - { range: [0.4, 0.6], cells: n }
    - { range: [0.6, 2.5], cells: n, cluster: { at: start, ratio: 30 } }
  y: { range: [0, H], cells: 2 * n }
  z: { range: [0, H / 2], cells: n / 2, cluster: { at: start, ratio: 3 } }
fluid: { viscosity: 0.001 }
boundaries:
  default: wall
  middle: { side: zmax, type: symmetry }
  entry: { side: xmin, type: inlet, velocity: [36 * U * y * (H - y) * z * (H - z) / H^4, 0, 0] }
  exit: { side: xmax, type: outlet }
obstacles:
  cylinder: { distance: 'hypot(x - 0.5, y - 0.2) - D / 2' }
measure:
  halfDrag: { force: cylinder, direction: [1, 0, 0] }
  Cd: { formula: 2 * (2 * halfDrag) / (U^2 * D * H) }
expect:
  - measure: Cd
    value: 6.185333
    tolerance: 2%
    when: U == 0.2
    source: Schäfer & Turek 1996; Braack & Richter 2006
