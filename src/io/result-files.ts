/** The tables and fields that a steady run leaves behind. */
import { csvText } from '../formats/csv-write.js';
import { rectilinearVtk, type CellArray } from '../formats/vtk.js';
import { cellRows } from '../measure/cell-values.js';
import type { FieldName, Profile } from '../measure/definitions.js';
import type { FlowFields } from '../measure/fields.js';
import { profileAlong } from '../measure/profiles.js';
import type { CycleRecord } from '../solve/settings.js';
import type { ResultsFolder } from './results-folder.js';

export function writeResiduals(folder: ResultsFolder, history: readonly CycleRecord[]): void {
  const equations = Object.keys(history[0]?.residuals ?? {});
  const rows = history.map(({ cycle, workUnits, residual, residuals }) => {
    return [cycle, workUnits, residual, ...equations.map((equation) => residuals[equation])];
  });
  folder.write('residuals.csv', [csvText(['cycle', 'workUnits', 'residual', ...equations], rows)]);
}

export function writeProfiles(folder: ResultsFolder, fields: FlowFields, profiles: readonly Profile[]): void {
  for (const { name, along } of profiles) {
    const { columns, rows } = profileAlong(fields, along);
    folder.write(folder.nameFor('profile-', name, '.csv'), [csvText(columns, rows)]);
  }
}

export function writeFields(folder: ResultsFolder, fields: FlowFields): void {
  const { grid } = fields;
  const scalar = (name: string, field: FieldName): CellArray => {
    return { name, components: 1, pieces: cellRows(grid, [fields.named(field)], 1) };
  };
  const velocity = grid.directions.map((axis) => fields.velocity(axis));
  const arrays = [
    { name: 'velocity', components: 3, pieces: cellRows(grid, velocity, 3) },
    scalar('pressure', 'p'),
    scalar('vorticity', 'vorticity'),
  ];
  if (grid.dimension === 2) arrays.push(scalar('psi', 'psi'));
  folder.write('flow.vtr', rectilinearVtk(grid, arrays));
}
