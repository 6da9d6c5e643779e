title: Sudden expansion of a square duct
parameters: { Re: 400, n: 16 }
grid:
  x: { range: [0, 0.5], cells: n }
  y: { range: [0, 0.5], cells: n }
  z: { range: [0, 8], cells: 4 * n }
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  middle: { side: [xmin, ymin], type: symmetry }
  entry: { side: zmin, where: x < 0.25 and y < 0.25, type: inlet, velocity: [0, 0, 1] }
  exit: { side: zmax, type: outlet }
convection: hybrid
measure:
  wMin: { min: w }
  entryPressure: { mean: p, over: entry }
