/** The tables and fields that a run leaves behind. */
import { csvText } from '../formats/csv-write.js';
import type { Profile } from '../measure/definitions.js';
import type { FlowFields } from '../measure/fields.js';
import { profileAlong, type Table } from '../measure/profiles.js';
import type { SolvedFields } from '../measure/solved.js';
import { cellArraysOf } from './cell-arrays.js';
import type { Folder } from './folder.js';
import type { TimeAverage } from './time/average.js';
import { writeVtk, type Destination } from './vtk-files.js';

export function writeProfiles(
  folder: Folder,
  fields: SolvedFields,
  profiles: readonly Profile[],
  warn: (message: string) => void,
): Map<Profile, Table> {
  const tables = new Map<Profile, Table>();
  for (const profile of profiles) {
    const { name, along } = profile;
    const { columns, rows } =
      along === 'wall' ? fields.wallTable(fields.surface(name)) : profileAlong(fields, along);
    const file = folder.nameFor(along === 'wall' ? 'wall-' : 'profile-', name, '.csv');
    if (rows.length === 0) warn(`${file} has no rows: "${name}" touches no fluid on this grid.`);
    folder.write(file, [csvText(columns, rows)]);
    tables.set(profile, { columns, rows });
  }
  return tables;
}

export function writeFields(to: Destination, fields: SolvedFields): void {
  writeVtk(to, { shows: 'fields', time: fields.time, stem: fields.kind }, fields.grid, cellArraysOf(fields));
}

export function writeMeans(to: Destination, fields: FlowFields, average: TimeAverage): void {
  const profiles = average.profiles();
  if (profiles) to.folder.write('average.csv', [csvText(profiles.columns, profiles.rows)]);
  writeVtk(
    to,
    { shows: 'means', time: fields.time, stem: 'average' },
    fields.grid,
    average.cellArrays(fields),
  );
}
