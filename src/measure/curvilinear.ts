/** On a curvilinear grid, Cartesian velocity and vorticity follow from fluxes through slanting faces. */
import { forEachCell, type Grid } from '../grid/grid.js';
import { between, cross, dot, minus, norm, plus, scaled, stepped, type Triple } from '../grid/vector.js';
import { isNoSlip, type Boundary } from './boundary.js';
import { FluxVector, setVector, vectorIn, type Faces } from './flux-vector.js';
import { Lattice } from './lattice.js';
import { densityLattice, vorticityPlanes, type Kinematics, type Staggering } from './variables.js';

export function curvilinearKinematics(
  grid: Grid,
  staggering: Staggering,
  boundary: Boundary,
  densities: readonly Lattice[],
): Kinematics {
  const faces = densities.map((flux, axis) => ({ flux, area: areaDensities(flux, axis, boundary) }));
  const velocity = new FluxVector(grid, staggering(), faces, (point, axis) => boundary.isSealed(point, axis));
  const vertices = vertexLattices(grid, staggering);
  return {
    velocity: (m) => velocity.component(m),
    velocityInCell: (cell) => vectorIn(velocity.centres, grid.index(cell)),
    vorticity() {
      const planes = vorticityPlanes(grid).map(([a, b]) => circulation(velocity, vertices, staggering, a, b));
      if (grid.dimension === 3) {
        const vorticity = new FluxVector(grid, staggering(), planes);
        return grid.directions.map((m) => vorticity.component(m));
      }
      // The normal is +z, or −z on a left-handed grid.
      const [{ flux }] = planes;
      for (let slot = 0; slot < grid.size; slot++) flux.values[slot] *= grid.mapping!.handedness;
      return [flux];
    },
    coordinateRows: (m) => (j, k, row) => vertices[m].readRow(j, k, row),
  };
}

/** Periodic axes have their ghosts too. */
function vertexLattices(grid: Grid, staggering: Staggering): Lattice[] {
  const vertices = grid.directions.map(() => new Lattice(grid, staggering(...grid.directions)));
  let { start, end } = vertices[0].range;
  for (const a of grid.directions) {
    if (grid.axes[a].periodic) [start, end] = [stepped(start, a, -1), stepped(end, a, 1)];
  }
  forEachCell({ start, end }, (index) => setVector(vertices, grid.index(index), grid.mapping!.vertex(index)));
  return vertices;
}

/** The components of the face vectors, treated exactly as the fluxes are. */
function areaDensities({ grid, nodes, range }: Lattice, axis: number, boundary: Boundary): Lattice[] {
  const areas = grid.directions.map(() => new Lattice(grid, nodes));
  const sides = boundary.sides.filter((side) => side.axis !== axis);
  const areaOf = (face: Triple): Triple => {
    const side = sides.findLast(({ axis, outward }) => face[axis] === (outward < 0 ? -1 : grid.cells[axis]));
    if (!side) return grid.faceVector(face, axis);
    // A ghost flux copies the inner one where the fluid slips. Else their mean is that of the boundary.
    const inner = stepped(face, side.axis, -side.outward);
    const beside = [face, stepped(face, axis, -1)].map((cell) => boundary.patchAt(side, cell).condition);
    const onBoundary = between(grid.faceVector(inner, axis), grid.faceVector(face, axis));
    return between(areaOf(inner), onBoundary, beside.filter(isNoSlip).length);
  };
  forEachCell(range, (face) => setVector(areas, grid.index(face), areaOf(face)));
  return areas.map(({ values }) => densityLattice(grid, nodes, values, axis));
}

/**
 * The vorticity across the plane of axes a and b, on the edges where their faces meet. With differences δ
 * between the four faces around an edge, the circulation δ_a u · δ_b x − δ_b u · δ_a x encloses δ_a x × δ_b x.
 */
function circulation(
  velocity: FluxVector,
  vertices: readonly Lattice[],
  staggering: Staggering,
  a: number,
  b: number,
): Faces {
  const { grid } = vertices[0];
  const flux = new Lattice(grid, staggering(a, b));
  const area = grid.dimension === 3 ? grid.directions.map(() => new Lattice(grid, flux.nodes)) : [];
  const differences = (edge: Triple, along: number, faceAxis: number): { u: Triple; x: Triple } => {
    const before = stepped(edge, along, -1);
    return {
      u: minus(faceVelocity(velocity, edge, faceAxis), faceVelocity(velocity, before, faceAxis)),
      x: minus(faceCentre(vertices, edge, faceAxis), faceCentre(vertices, before, faceAxis)),
    };
  };
  const isOnSide = (edge: Triple, axis: number): number =>
    Number(!grid.axes[axis].periodic && edge[axis] % grid.cells[axis] === 0);
  forEachCell(flux.range, (edge) => {
    const alongA = differences(edge, a, b);
    const alongB = differences(edge, b, a);
    const enclosed = cross(alongA.x, alongB.x);
    const [slot, size] = [grid.index(edge), norm(enclosed)];
    let around = dot(alongA.u, alongB.x) - dot(alongB.u, alongA.x);
    if (grid.dimension === 2) {
      // Where grid lines meet a side at a slant, the one-sided difference lacks an order. Continuity mends it.
      const divergence = (cross(alongA.u, alongB.x)[2] + cross(alongA.x, alongB.u)[2]) / enclosed[2];
      around += (isOnSide(edge, b) - isOnSide(edge, a)) * divergence * dot(alongA.x, alongB.x);
    }
    flux.values[slot] = around / size;
    setVector(area, slot, scaled(enclosed, 1 / size));
  });
  return { flux, area };
}

/** Across the face from its own flux, and along it from the cells on either side. */
function faceVelocity({ centres, faces }: FluxVector, face: Triple, axis: number): Triple {
  const { flux, area } = faces[axis];
  const { grid } = flux;
  const { periodic, cells } = grid.axes[axis];
  const slot = grid.index(face);
  const afterShare = periodic ? 0.5 : face[axis] === 0 ? 0 : face[axis] === cells ? 1 : 0.5;
  const mean = between(vectorIn(centres, slot - grid.strides[axis]), vectorIn(centres, slot), afterShare);
  const normal = vectorIn(area, slot);
  return plus(mean, normal, (flux.values[slot] - dot(normal, mean)) / dot(normal, normal));
}

/** Faces −1 and n along another axis stand for the edges on the boundary. */
function faceCentre(vertices: readonly Lattice[], face: Triple, axis: number): Triple {
  const { grid } = vertices[0];
  let slot = grid.index(face);
  let [step, otherStep] = [0, 0];
  for (let a = 0; a < grid.dimension; a++) {
    if (a === axis) continue;
    const isInside = grid.axes[a].periodic || (face[a] >= 0 && face[a] < grid.cells[a]);
    if (isInside) [step, otherStep] = [grid.strides[a], step];
    else if (face[a] < 0) slot += grid.strides[a];
  }
  const diagonal = plus(vectorIn(vertices, slot), vectorIn(vertices, slot + step + otherStep));
  const otherDiagonal = plus(vectorIn(vertices, slot + step), vectorIn(vertices, slot + otherStep));
  return scaled(plus(diagonal, otherDiagonal), 1 / 4);
}
