title: Lid-driven cavity
parameters: { Re: 1000, n: 256 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1 / Re }
boundaries:
  default: wall
  lid: { side: ymax, type: wall, velocity: [1, 0] }
output:
  profiles:
    vertical: { along: [[0.5, 0], [0.5, 1]] }
    horizontal: { along: [[0, 0.5], [1, 0.5]] }
measure:
  uMin: { min: u, along: [[0.5, 0], [0.5, 1]] }
  psiMin: { min: psi }
expect:
  - { measure: uMin, value: -0.3885698, tolerance: 0.4%, when: Re == 1000, source: Botella & Peyret 1998 }
  - { measure: psiMin, value: -0.1189366, tolerance: 0.4%, when: Re == 1000, source: Botella & Peyret 1998 }
