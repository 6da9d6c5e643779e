title: Square duct with a 90° bend
parameters: { Re: 790, n: 32, R: 2.3, arc: R * pi / 2 }
grid:
  # x runs along the duct's centre line, y from the outer wall to the inner one, z from a side wall to the middle.
  x:
    - { range: [-5, 0], cells: n / 2, cluster: { at: end, ratio: 4 } }
    - { range: [0, arc], cells: n }
    - { range: [arc, arc + 5], cells: n / 2, cluster: { at: start, ratio: 4 } }
  y: { range: [-0.5, 0.5], cells: n, cluster: { at: both, ratio: 4 } }
  z: { range: [0, 0.5], cells: n / 2, cluster: { at: start, ratio: 4 } }
  map:
    - min(x, 0) + (R - y) * sin(min(max(x, 0), arc) / R)
    - max(x - arc, 0) - (R - y) * cos(min(max(x, 0), arc) / R)
    - z
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  middle: { side: zmax, type: symmetry }
  entry:
    side: xmin
    type: inlet
    velocity: [(3.2 / 2.2)^2 * (1 - abs(2 * (y + R))^2.2) * (1 - abs(2 * z - 1)^2.2), 0, 0]
  exit: { side: xmax, type: outlet }
measure:
  pressureDrop: { mean: p, over: entry }
  fastest: { max: v, along: [[R - 0.5, 0, 0.5], [R + 0.5, 0, 0.5]] }
