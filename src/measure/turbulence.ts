/** k, ε and the eddy viscosity as fields. */
import type { Side } from '../grid/sides.js';
import { stepped, type Triple } from '../grid/vector.js';
import { acrossWallLayers } from './bodies/wall-layer.js';
import type { FlowFields } from './fields.js';
import { Lattice, type Field } from './lattice.js';
import type { NodeValues } from './node-values.js';
import { withEmptySolids } from './scalars.js';
import { scalarLattice } from './variables.js';

/** k or ε. Its logarithm is interpolated, as the solver does, so it stays positive. */
export function positiveField(fields: FlowFields, name: 'k' | 'epsilon'): Field {
  const values = fields.flow.turbulence![name]!;
  const logarithms: NodeValues = {
    at: (i, j, k) => Math.log(values.at(i, j, k)),
    readRow(j, k, row, first) {
      values.readRow(j, k, row, first);
      for (let i = 0; i < row.length; i++) row[i] = Math.log(row[i]);
    },
  };
  const inner = acrossWallLayers(fields, scalarLattice(fields.geometry.staggering, logarithms));
  return withEmptySolids(fields, {
    at: (point) => Math.exp(inner.at(point)),
    readRow(j, k, row, first) {
      inner.readRow(j, k, row, first);
      for (let i = 0; i < row.length; i++) row[i] = Math.exp(row[i]);
    },
  });
}

export function eddyViscosityField(fields: FlowFields): Field {
  const { grid, geometry, problem, flow, boundary } = fields;
  const values = boundary.sides.reduce<NodeValues>(
    (inner, side) => withZeroOnWalls(fields, side, inner),
    flow.turbulence!.eddyViscosity,
  );
  const lattice = new Lattice(grid, geometry.staggering.nodes(), values);
  const inner = acrossWallLayers(fields, lattice, ({ body }) =>
    problem.obstacles![body].shear ? undefined : 0,
  );
  // Only the dynamic model returns energy to the flow.
  const least = problem.turbulence!.model === 'dynamic-smagorinsky' ? -problem.viscosity : 0;
  return withEmptySolids(fields, {
    at: (point) => Math.max(inner.at(point), least),
    readRow: (j, k, row, first) => inner.readRow(j, k, row, first),
  });
}

/** The solver's ghosts hold the value on the boundary, but behind a wall that which gives the wall law's stress. */
function withZeroOnWalls({ grid, boundary }: FlowFields, side: Side, inner: NodeValues): NodeValues {
  const { axis, outward } = side;
  const plane = outward < 0 ? -1 : grid.cells[axis];
  const isBounded = (a: number): boolean => a < grid.dimension && !grid.axes[a].periodic;
  const onSide = (node: Triple): number => {
    const { condition } = boundary.patchAt(side, node);
    if (condition.type === 'wall' && !condition.shear) return 0;
    const isOnEdge = node.some((i, a) => a !== axis && isBounded(a) && (i < 0 || i === grid.cells[a]));
    return inner.at(...(isOnEdge ? stepped(node, axis, -outward) : node));
  };
  return {
    at: (i, j, k) =>
      (axis === 0 ? i : axis === 1 ? j : k) === plane ? onSide([i, j, k]) : inner.at(i, j, k),
    readRow(j, k, row, first) {
      inner.readRow(j, k, row, first);
      if (axis === 0 && plane >= first && plane < first + row.length)
        row[plane - first] = onSide([plane, j, k]);
      if (axis > 0 && (axis === 1 ? j : k) === plane)
        for (let i = 0; i < row.length; i++) row[i] = onSide([first + i, j, k]);
    },
  };
}
