/** ψ at the vertices of a 2D grid: it grows by the flux between them, from zero in the first corner. */
import { FieldValues } from '../grid/values.js';
import type { FlowFields } from './fields.js';
import { Lattice } from './lattice.js';
import { addToRow } from './node-values.js';
import { Nodes } from './nodes.js';
import { survey } from './sharing.js';

const NAME = 'stream function';

export function streamFunctionLattice(fields: FlowFields): Lattice {
  const { grid, share, geometry } = fields;
  if (share && !share.published(NAME)) publish(fields);
  const psi = share?.published(NAME) ?? new FieldValues(grid, summed(fields));
  // Where fluid passes along a periodic axis, ψ does not repeat.
  const nodes = geometry.staggering
    .nodes(0, 1)
    .map((each, a) => (each.periodic ? new Nodes(grid.axes[a], true, false) : each));
  return new Lattice(grid, nodes, psi);
}

const publish = survey(NAME, (fields: FlowFields) => {
  fields.share!.publish(NAME, summed(fields));
  return new Float64Array();
});

/** Over the block. Each goes on from the sums of the blocks before it. */
function summed({ grid, flow, block, share }: FlowFields): Float64Array {
  const { start, end } = block;
  const layout = share?.layout ?? grid;
  const psi = new Float64Array(layout.size);
  const sign = grid.mapping?.handedness ?? 1;
  const fluxes = new Float64Array(end[0] + 1 - start[0]);
  const rowAt = (j: number): Float64Array => {
    const first = layout.index([start[0], j, 0]);
    return psi.subarray(first, first + fluxes.length);
  };
  const sumAlongRow = (j: number): void => {
    const row = rowAt(j);
    flow.flux[1].readRow(j, 0, fluxes, start[0]);
    share?.takeOver(0, row.subarray(0, 1));
    for (let i = 1; i < row.length; i++) row[i] = row[i - 1] - sign * fluxes[i - 1];
    share?.handOn(0, row.subarray(-1));
  };

  if (start[1] === 0) sumAlongRow(0);
  share?.takeOver(1, rowAt(start[1]));
  for (let j = start[1]; j < end[1]; j++) {
    const above = rowAt(j + 1);
    flow.flux[0].readRow(j, 0, fluxes, start[0]);
    above.set(rowAt(j));
    addToRow(above, fluxes, sign);
  }
  share?.handOn(1, rowAt(end[1]));
  // Summed along itself, a wall at the top is a streamline exactly, not only to the solver's tolerance.
  if (end[1] === grid.cells[1]) sumAlongRow(end[1]);
  return psi;
}
