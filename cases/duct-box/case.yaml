title: Box with diagonally opposite openings
parameters: { Re: 400, n: 16, opening: 0.5 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 1], cells: n }
  z: { range: [0, 4], cells: 2 * n }
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  entry: { side: zmin, where: x < opening and y < opening, type: inlet, velocity: [0, 0, 1] }
  exit: { side: zmax, where: x > 1 - opening and y > 1 - opening, type: outlet }
convection: hybrid
measure:
  wMin: { min: w }
  entryPressure: { mean: p, over: entry }
