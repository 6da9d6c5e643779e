/** The fields of a solution, as the library gives them. */
import { unknownName } from '../case/wording.js';
import { cellRows, solidShare } from '../measure/cell-values.js';
import type { SolvedFields } from '../measure/solved.js';
import type { Fields } from './api.js';
import { InputError } from './errors.js';

export function forUsers(fields: SolvedFields): Fields {
  const { grid, fluid } = fields;
  const solids = fluid.bodies?.solids;
  const names = [...fields.names, ...(solids ? ['solid'] : [])];
  return {
    cells: grid.cells.slice(0, grid.dimension),
    names,
    get(name) {
      if (!names.includes(name)) throw new InputError(unknownName('field', String(name), names));
      const rows = solids && name === 'solid' ? solidShare(grid, solids) : fields.named(name);
      const values = new Float64Array(grid.cellCount);
      let filled = 0;
      for (const row of cellRows(grid.range(), [rows], 1)) {
        values.set(row, filled);
        filled += row.length;
      }
      return values;
    },
  };
}
