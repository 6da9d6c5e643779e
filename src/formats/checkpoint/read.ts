/** Checks a container and opens its arrays. Their values are read only when, and where, they are asked for. */
import { packedBlock, packedLayout, rangeOfShape, sourceOf, type FieldSource } from '../../grid/block.js';
import { forEachCell, isEmpty } from '../../grid/grid.js';
import { minus, plus, triple, type Triple } from '../../grid/vector.js';
import { ALONE, type Communicator } from '../../kernel/communicator.js';
import { bytesOf } from '../bytes.js';
import {
  BYTES_PER_VALUE,
  CHECKSUM_BYTES,
  CHUNK_BYTES,
  evenShare,
  HEADER_AT,
  LENGTH_AT,
  lengthOf,
  MAGIC,
  VERSION,
  VERSION_AT,
  type ArrayHead,
  type Container,
} from '../checkpoint.js';
import { PiecewiseChecksum } from '../checksum.js';
import { FormatError } from '../error.js';

export interface ByteSource {
  readonly size: number;
  /** Fills `target` with the bytes from `offset` on. */
  read(target: Uint8Array, offset: number): void;
}

/**
 * It takes all ranks, each of which checks its share of the bytes. All come to the same verdict.
 * @throws FormatError, whose message goes on from the name of the file.
 */
export function readContainer(file: ByteSource, ranks = ALONE): Container {
  const bytesAt = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    file.read(bytes, offset);
    return bytes;
  };
  const numberAt = (offset: number): number => new Uint32Array(bytesAt(offset, 4).buffer)[0];
  const textAt = (offset: number, length: number): string =>
    new TextDecoder().decode(bytesAt(offset, length));

  const end = file.size - CHECKSUM_BYTES;
  if (end < HEADER_AT || textAt(0, MAGIC.length) !== MAGIC) {
    throw new FormatError('is damaged, or is not a checkpoint of Eddyline');
  }
  if (checksumUpTo(end, file, ranks) !== numberAt(end))
    throw new FormatError('is damaged: it is cut short, or its bytes have changed');
  if (numberAt(VERSION_AT) !== VERSION) {
    throw new FormatError(`has format ${numberAt(VERSION_AT)}, which needs a later version of Eddyline`);
  }

  const header = JSON.parse(textAt(HEADER_AT, numberAt(LENGTH_AT))) as {
    about: unknown;
    arrays: ArrayHead[];
  };
  let offset = HEADER_AT + numberAt(LENGTH_AT);
  const arrays = header.arrays.map((head) => {
    const source = storedAt(offset, head, file);
    offset += BYTES_PER_VALUE * lengthOf(head);
    return { ...head, source };
  });
  return { about: header.about, arrays };
}

function checksumUpTo(length: number, file: ByteSource, ranks: Communicator): number {
  const [checksum, buffer] = [new PiecewiseChecksum(length), new Uint8Array(Math.min(CHUNK_BYTES, length))];
  const [first, end] = evenShare(0, length, ranks.rank, ranks.count);
  for (let position = first; position < end; position += CHUNK_BYTES) {
    const chunk = buffer.subarray(0, end - position);
    file.read(chunk, position);
    checksum.add(chunk, position);
  }
  return checksum.total(ranks);
}

/** It reads row by row, or plane by plane if the rows follow on each other in the file. */
function storedAt(offset: number, { shape }: ArrayHead, file: ByteSource): FieldSource {
  const whole = rangeOfShape(shape);
  const inFile = packedLayout(whole);
  return (range, into) => {
    if (isEmpty(range)) return;
    const [length, rows] = minus(range.end, range.start);
    const extent: Triple = [length, length === whole.end[0] ? rows : 1, 1];
    const values = new Float64Array(extent[0] * extent[1]);
    forEachCell({ start: range.start, end: triple((a) => range.end[a] - extent[a] + 1) }, (start) => {
      const stretch = { start, end: plus(start, extent) };
      file.read(bytesOf(values), offset + BYTES_PER_VALUE * inFile.index(start));
      sourceOf(packedBlock(stretch, values))(stretch, into);
    });
  };
}
