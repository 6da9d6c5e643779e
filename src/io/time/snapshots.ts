/** The flow at the output times: a file for each in a folder of their own, and an index for ParaView. */
import { vtkExtension, VTK_INDEX } from '../../formats/vtk.js';
import type { Grid } from '../../grid/grid.js';
import type { FlowFields } from '../../measure/fields.js';
import { cellArraysOf } from '../cell-arrays.js';
import type { Growing, GrowingFile } from '../growing-file.js';
import { PIECES } from '../ranks/pieces.js';
import { writeVtk, type Destination } from '../vtk-files.js';

export const SNAPSHOT_INDEX = 'flow.pvd';
const FOLDER = 'snapshots';
const NAME = /^flow-(\d{6,})(?:_\d+)?\.p?(vt[rs])$/;

export class Snapshots {
  private readonly index: GrowingFile;
  private readonly to: Destination;

  /** `count` is the number that an earlier part of the run has written. */
  constructor(
    { folder, team }: Destination,
    growing: Growing,
    public count = 0,
  ) {
    this.index = growing.open({ name: SNAPSHOT_INDEX, head: VTK_INDEX.head, tail: VTK_INDEX.tail });
    this.to = { folder: folder.subfolder(FOLDER), team };
  }

  /** The file comes first, so that the index never names one that is missing. */
  write(fields: FlowFields, time: number): void {
    const stem = `flow-${String(this.count).padStart(6, '0')}`;
    const subject = { shows: 'fields', time, stem, isSummed: true } as const;
    const { name, checksum } = writeVtk(this.to, subject, fields.grid, cellArraysOf(fields), false);
    // By the checksums, a resume tells its own index from that of another run with the same output times.
    this.index.append(VTK_INDEX.entry(time, `${FOLDER}/${name}`, `CRC-32 ${checksum.toString(16)}`));
    this.count++;
  }

  /** Those that an earlier run left would pass for a part of this one. */
  removeStale(grid: Grid): void {
    const { folder } = this.to;
    const isStale = (name: string): boolean => {
      const [, number, kind] = NAME.exec(name) ?? [];
      return number !== undefined && (Number(number) >= this.count || `.${kind}` !== vtkExtension(grid));
    };
    folder.remove(isStale);
    if (folder.has(PIECES)) folder.subfolder(PIECES).remove(isStale);
  }
}
