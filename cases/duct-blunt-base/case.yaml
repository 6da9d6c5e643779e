title: Blunt base in a square duct
parameters: { Re: 800, n: 16, length: 8 }
grid:
  x: { range: [0, 0.5], cells: n }
  y: { range: [0, 0.5], cells: n }
  z: { range: [0, length], cells: 4 * n }
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  middle: { side: [xmin, ymin], type: symmetry }
  entry: { side: zmin, where: x > 0.25 or y > 0.25, type: inlet, velocity: [0, 0, 1] }
  exit: { side: zmax, type: outlet }
convection: hybrid
measure:
  wMin: { min: w }
  entryPressure: { mean: p, over: entry }
