/** On a Cartesian grid, each velocity component is a flux density, and needs no arrays beyond that. */
import type { Grid } from '../grid/grid.js';
import { triple } from '../grid/vector.js';
import type { Boundary } from './boundary.js';
import type { Lattice } from './lattice.js';
import { vorticityLattice, vorticityPlanes, type Kinematics, type Staggering } from './variables.js';

export function cartesianKinematics(
  grid: Grid,
  staggering: Staggering,
  boundary: Boundary,
  densities: readonly Lattice[],
): Kinematics {
  return {
    velocity: (axis) => ({
      at: (point) => (boundary.isSealed(point, axis) ? 0 : densities[axis].at(point)),
      readRow: (j, k, row) => densities[axis].readRow(j, k, row),
    }),
    velocityInCell: (cell) => triple((a) => densities[a]?.inCell(cell) ?? 0),
    vorticity: () =>
      vorticityPlanes(grid).map(([a, b]) => vorticityLattice(staggering(a, b), densities, a, b)),
    coordinateRows(axis) {
      const nodes = staggering()[axis];
      const positions = Float64Array.from({ length: nodes.last + 2 }, (_, i) => nodes.position(i - 1));
      return (j, k, row) => (axis === 0 ? row.set(positions) : row.fill(positions[(axis === 1 ? j : k) + 1]));
    },
  };
}
