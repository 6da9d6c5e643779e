title: Lid-driven cube, halved at its symmetry plane
parameters: { Re: 1000, n: 64 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 0.5], cells: n / 2 }
  z: { range: [0, 1], cells: n }
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  lid: { side: zmax, type: wall, velocity: [1, 0, 0] }
  middle: { side: ymax, type: symmetry }
convection: van-leer
measure:
  uMin: { min: u, along: [[0.5, 0.5, 0], [0.5, 0.5, 1]] }
  wMin: { min: w, along: [[0, 0.5, 0.5], [1, 0.5, 0.5]] }
  wMax: { max: w, along: [[0, 0.5, 0.5], [1, 0.5, 0.5]] }
