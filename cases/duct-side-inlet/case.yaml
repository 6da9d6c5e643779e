title: Side-inlet combustor
parameters: { Re: 1200, n: 16 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 0.5], cells: n }
  z: { range: [0, 6], cells: 4 * n }
fluid: { viscosity: 6 / Re }
boundaries:
  default: wall
  middle: { side: ymin, type: symmetry }
  entry:
    side: ymax
    where: x > 0.25 and x < 0.75 and z > 0.75 and z < 1.5
    type: inlet
    velocity: [0, -1, 1]
  exit: { side: zmax, type: outlet }
convection: hybrid
measure:
  wMin: { min: w }
  entryPressure: { mean: p, over: entry }
