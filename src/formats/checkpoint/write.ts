/**
 * Writes a container, on one rank or on several. A rank's rows lie all over the file, and shared file systems are slow,
 * or even lose bytes, when two machines write into one page. So the file is cut into chunks of whole pages, and each
 * chunk is written by one rank, to which the others send their rows of it. This is the two-phase scheme of MPI-IO.
 */
import {
  blockOf,
  packedBlock,
  packedLayout,
  rangeOfShape,
  sourceOf,
  type Block,
  type FieldSource,
} from '../../grid/block.js';
import { isEmpty, overlap, type Range } from '../../grid/grid.js';
import { triple } from '../../grid/vector.js';
import { LEADER, type Communicator, type Message } from '../../kernel/communicator.js';
import { bytesOf } from '../bytes.js';
import {
  BYTES_PER_VALUE,
  CHUNK_BYTES,
  evenShare,
  HEADER_AT,
  lengthOf,
  MAGIC,
  VERSION,
  VERSION_AT,
  type Container,
} from '../checkpoint.js';
import { PiecewiseChecksum } from '../checksum.js';

const CHUNK = CHUNK_BYTES / BYTES_PER_VALUE;

/** A stretch of the file: the header, or an array. */
export interface Section {
  readonly shape: readonly number[];
  /** By rank, the range that it gives. Without them, the leader gives all. */
  readonly shares?: readonly Range[];
  /** A rank that gives nothing needs none. */
  readonly source?: FieldSource;
}

/** `first` and `end` count doubles from the start of the file. */
interface PlacedSection extends Section {
  readonly first: number;
  readonly end: number;
}

/** What one rank gives to a chunk. `layout` says where it belongs there. */
interface Contribution {
  readonly giver: number;
  readonly range: Range;
  readonly layout: Block['layout'];
  readonly source?: FieldSource;
}

/** All that comes before the arrays. Blanks fill it up, so that it can travel as doubles. */
export function headerSection({ about, arrays }: Container): Section {
  const heads = arrays.map(({ name, shape, location }) => ({ name, shape, location }));
  const json = bytesOf(JSON.stringify({ about, arrays: heads }));
  const values = new Float64Array(Math.ceil((HEADER_AT + json.length) / BYTES_PER_VALUE));
  const bytes = bytesOf(values).fill(0x20);
  bytes.set(bytesOf(MAGIC));
  bytes.set(bytesOf(Uint32Array.of(VERSION, bytes.length - HEADER_AT)), VERSION_AT);
  bytes.set(json, HEADER_AT);
  const shape = [values.length];
  return { shape, source: sourceOf(packedBlock(rangeOfShape(shape), values)) };
}

export interface ByteSink {
  write(bytes: Uint8Array, position: number): void;
  /** This rank has written all its chunks. The leader waits for that, and then adds the checksum. */
  chunksDone?(): void;
}

/** It takes all ranks. When it returns on the leader, the file is whole. */
export function writeContainer(sections: readonly Section[], file: ByteSink, ranks: Communicator): void {
  let length = 0;
  const placed = sections.map((section) => ({
    ...section,
    first: length,
    end: (length += lengthOf(section)),
  }));
  const checksum = new PiecewiseChecksum(BYTES_PER_VALUE * length);
  const values = new Float64Array(Math.min(CHUNK, length));
  for (const round of roundsOf(placed, ranks.count)) {
    assemble(round, placed, values, ranks);
    const chunk = round[ranks.rank];
    if (chunk === undefined) continue;
    const bytes = bytesOf(values.subarray(0, length - chunk * CHUNK));
    checksum.add(bytes, chunk * CHUNK_BYTES);
    file.write(bytes, chunk * CHUNK_BYTES);
  }
  file.chunksDone?.();
  const total = checksum.total(ranks);
  if (ranks.rank === LEADER) file.write(bytesOf(Uint32Array.of(total)), BYTES_PER_VALUE * length);
}

/** By rank, the number of the chunk that it writes, if any. */
type Round = readonly (number | undefined)[];

/**
 * The chunks that end in a section are dealt out in the order of the ranks. Their blocks follow in that order too, so few
 * rows travel if the blocks are slabs. The last chunk is the leader's, as the checksum goes there.
 */
function* roundsOf(sections: readonly PlacedSection[], ranks: number): Generator<Round> {
  const chunkAt = (position: number): number => Math.floor(position / CHUNK);
  for (const { first, end, shares } of sections) {
    const writers = shares ? ranks : 1;
    const dealt = Array.from({ length: writers }, (_, rank) =>
      evenShare(chunkAt(first), chunkAt(end), rank, writers),
    );
    for (let n = 0; dealt.some(([from, to]) => from + n < to); n++)
      yield dealt.map(([from, to]) => (from + n < to ? from + n : undefined));
  }
  yield [chunkAt(sections.at(-1)!.end)];
}

/** Fills `values` with this rank's chunk of the round, and sends the others its rows of theirs. */
function assemble(
  round: Round,
  sections: readonly PlacedSection[],
  values: Float64Array,
  ranks: Communicator,
): void {
  const sends: Message[] = [];
  const receives: (Message & { unpack(): void })[] = [];
  for (const [writer, chunk] of round.entries()) {
    if (chunk === undefined) continue;
    const givers = writer === ranks.rank ? [...Array(ranks.count).keys()] : [ranks.rank];
    for (const { giver, range, layout, source } of contributionsTo(chunk, sections, givers)) {
      if (writer !== ranks.rank) sends.push({ peer: writer, data: blockOf(source!, range).values });
      else if (giver === writer) source!(range, { layout, values });
      else {
        const parcel = packedBlock(range);
        const unpack = (): void => sourceOf(parcel)(range, { layout, values });
        receives.push({ peer: giver, data: parcel.values, unpack });
      }
    }
  }
  ranks.exchange(sends, receives);
  for (const { unpack } of receives) unpack();
}

function* contributionsTo(
  chunk: number,
  sections: readonly PlacedSection[],
  givers: readonly number[],
): Generator<Contribution> {
  const [from, to] = [chunk * CHUNK, (chunk + 1) * CHUNK];
  for (const { shape, shares, source, first, end } of sections) {
    if (end <= from || first >= to) continue;
    const whole = rangeOfShape(shape);
    const layout = packedLayout(whole, first - from);
    for (const box of boxesOf(whole, Math.max(from, first) - first, Math.min(to, end) - first)) {
      for (const giver of shares ? givers : givers.filter((rank) => rank === LEADER)) {
        const range = overlap(box, shares?.[giver] ?? whole);
        if (!isEmpty(range)) yield { giver, range, layout, source };
      }
    }
  }
}

/** The ranges that make up a stretch of an array: the rest of a row, the rest of a plane, whole planes, and so on down. */
function* boxesOf(whole: Range, from: number, to: number): Generator<Range> {
  const [counts, { strides }] = [whole.end, packedLayout(whole)];
  while (from < to) {
    const start = triple((a) => Math.floor(from / strides[a]) % counts[a]);
    const axis = strides.findLastIndex((stride) => from % stride === 0 && from + stride <= to);
    const steps = Math.min(counts[axis] - start[axis], Math.floor((to - from) / strides[axis]));
    yield { start, end: triple((a) => (a < axis ? counts[a] : start[a] + (a === axis ? steps : 1))) };
    from += steps * strides[axis];
  }
}
