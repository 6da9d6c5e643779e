/** Writes fields for ParaView: as one file, or on several ranks as a piece for each and a file that joins them. */
import { vtkExtension, vtkFile, type CellArray } from '../formats/vtk.js';
import type { Grid } from '../grid/grid.js';
import { pieceName, PIECES, summing, writePieces, type Subject } from './ranks/pieces.js';
import type { Run } from './run.js';

export type Destination = Pick<Run, 'folder' | 'team'>;

/** The arrays are those of this rank's block. What a run on another number of ranks has left under the stem goes. */
export function writeVtk(
  { folder, team }: Destination,
  subject: Subject,
  grid: Grid,
  arrays: readonly CellArray[],
  listed = true,
): { name: string; checksum: number } {
  const { stem, isSummed } = subject;
  const [single, joining] = [false, true].map((inPieces) => stem + vtkExtension(grid, inPieces));
  const [name, stale] = team ? [joining, single] : [single, joining];
  const pieces = team && writePieces(team, folder, subject, grid, arrays);
  const whole = summing(arrays, isSummed);
  folder.write(name, pieces ? [pieces.index] : vtkFile(grid, whole.arrays), { listed });
  folder.discard(stale);
  let rank = team?.ranks.count ?? 0;
  while (folder.discard(`${PIECES}/${pieceName(stem, rank, grid)}`)) rank++;
  return { name, checksum: pieces?.checksum ?? whole.checksum() };
}
