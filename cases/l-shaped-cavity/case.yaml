title: L-shaped lid-driven cavity
parameters: { Re: 1000, n: 128 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  lid: { side: ymax, type: wall, velocity: [1, 0] }
obstacles:
  corner: { box: [[0, 0], [0.5, 0.5]] }
measure:
  psiMin: { min: psi }
  psiMax: { max: psi }
