/** The arrays of a VTK file. Each is worked out as it is written. */
import type { CellArray } from '../formats/vtk.js';
import { cellRows, solidShare } from '../measure/cell-values.js';
import type { Rows } from '../measure/lattice.js';
import type { SolvedFields } from '../measure/solved.js';

/** Of the cells in the fields' block. */
export function cellArraysOf(fields: SolvedFields): CellArray[] {
  const { grid, block } = fields;
  function* rowsOf(components: () => Rows[], stride: number): Generator<Float64Array> {
    yield* cellRows(block, components(), stride);
  }
  const scalar = (name: string, field = name): CellArray => {
    return { name, components: 1, pieces: rowsOf(() => [fields.named(field)], 1) };
  };
  const arrays: CellArray[] = [];
  const velocity = fields.velocity();
  if (velocity.length > 0)
    arrays.push({ name: 'velocity', components: 3, pieces: rowsOf(() => velocity, 3) });
  if (fields.kind === 'flow') arrays.push(scalar('pressure', 'p'), scalar('vorticity'));
  if (fields.kind === 'flow' && grid.dimension === 2) arrays.push(scalar('psi'));
  arrays.push(...[...fields.turbulenceNames, ...fields.scalarNames].map((name) => scalar(name)));
  return [...arrays, ...solidArrays(fields)];
}

export function solidArrays({ grid, block, fluid }: SolvedFields): CellArray[] {
  const solids = fluid.bodies?.solids;
  return solids
    ? [{ name: 'solid', components: 1, pieces: cellRows(block, [solidShare(grid, solids)], 1) }]
    : [];
}
