title: Ellipse of thickness 1:4 on an O-grid
parameters:
  Re: 100
  n: 64
  angle: pi / 18
  thickness: 1 / 4
  # Elliptic coordinates: the foci lie at ± focus, and the body is the line y = surface.
  focus: sqrt(1 - thickness^2) / 2
  surface: atanh(thickness)
  radius: 30
grid:
  x: { range: [0, 2 * pi], cells: 2 * n }
  y: { range: [surface, acosh(radius / focus)], cells: n, cluster: { at: start, ratio: 4 } }
  periodic: [x]
  map: [focus * cosh(y) * cos(x), focus * sinh(y) * sin(x)]
fluid: { viscosity: 1 / Re }
boundaries:
  body: { side: ymin, type: wall }
  stream: { side: ymax, type: inlet, velocity: [cos(angle), sin(angle)] }
  exit: { side: ymax, where: x > 0, type: outlet }
measure:
  drag: { force: body, direction: [cos(angle), sin(angle)] }
  lift: { force: body, direction: [-sin(angle), cos(angle)] }
  Cd: { formula: 2 * drag }
  Cl: { formula: 2 * lift }
