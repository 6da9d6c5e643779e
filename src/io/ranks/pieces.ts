/** Parallel VTK: every rank works out the values of its own block, and writes them into a file of its own. */
import { crc32 } from '../../formats/packing.js';
import { vtkExtension, vtkFile, vtkIndexOfPieces, type CellArray } from '../../formats/vtk.js';
import type { Grid } from '../../grid/grid.js';
import type { Folder } from '../folder.js';
import type { Team } from './team.js';

export const PIECES = 'pieces';

/** What a VTK file shows, and what it is called. */
export interface Subject {
  readonly shows: 'fields' | 'means';
  readonly time: number;
  readonly stem: string;
  /** If so, a checksum of its values is wanted. */
  readonly isSummed?: boolean;
}

export interface PieceOrder extends Subject {
  readonly folder: string;
}

export function pieceName(stem: string, rank: number, grid: Grid): string {
  return `${stem}_${rank}${vtkExtension(grid)}`;
}

/** Has all pieces written into a subfolder. It gives the text of the file that joins them, and their checksum. */
export function writePieces(
  team: Team,
  folder: Folder,
  subject: Subject,
  grid: Grid,
  arrays: readonly CellArray[],
): { index: string; checksum: number } {
  const pieces = folder.subfolder(PIECES);
  const order: PieceOrder = { ...subject, folder: pieces.path };
  const checksum = team.together('write', order, () => writeOwnPiece(team, pieces, subject, grid, arrays));
  const files = team.partition
    .blocksOn(grid)
    .map((range, rank) => ({ range, path: `${PIECES}/${pieceName(subject.stem, rank, grid)}` }));
  return { index: vtkIndexOfPieces(grid, arrays, files), checksum };
}

/** It returns when every rank has written its piece, with the checksum of all. */
export function writeOwnPiece(
  { ranks, partition }: Team,
  folder: Folder,
  { stem, isSummed }: Subject,
  grid: Grid,
  arrays: readonly CellArray[],
): number {
  const own = summing(arrays, isSummed);
  folder.write(
    pieceName(stem, ranks.rank, grid),
    vtkFile(grid, own.arrays, partition.blocksOn(grid)[ranks.rank]),
  );
  return crc32(ranks.allGather([own.checksum()]));
}

/** The same arrays, and the checksum of the values that they have given so far, if that is wanted. */
export function summing(
  arrays: readonly CellArray[],
  isWanted = false,
): { arrays: readonly CellArray[]; checksum(): number } {
  let checksum = 0;
  function* summed(pieces: Iterable<Float64Array>): Generator<Float64Array> {
    for (const piece of pieces) {
      checksum = crc32(piece, checksum);
      yield piece;
    }
  }
  return {
    arrays: isWanted ? arrays.map((array) => ({ ...array, pieces: summed(array.pieces) })) : arrays,
    checksum: () => checksum,
  };
}
