/**
 * The container of a checkpoint: a JSON header and named arrays of doubles, under one checksum. All is
 * little-endian. docs/checkpoints.md describes it; every later version keeps the first 12 bytes and the last 4.
 *
 *   "EDDYLINE" | version: u32 | header's length: u32 | header | arrays, in the header's order | CRC-32: u32
 */
import { blockOf, countIn, rangeOfShape, type FieldSource } from '../grid/block.js';

export const CHECKPOINT_FILE = 'checkpoint.bin';

export const VERSION = 1;
export const MAGIC = 'EDDYLINE';
export const [VERSION_AT, LENGTH_AT, HEADER_AT] = [8, 12, 16];
export const CHECKSUM_BYTES = 4;
export const BYTES_PER_VALUE = 8;

/** Files are written and checked in chunks of this size. One fits in the cache, and is whole pages on any machine. */
export const CHUNK_BYTES = 2 ** 18;

/** What the header tells of an array. */
export interface ArrayHead {
  readonly name: string;
  /** The first index runs fastest. A single number has the shape []. */
  readonly shape: readonly number[];
  /** Of a field: the axis on whose faces it sits, or the cell centres. */
  readonly location?: number | 'centre';
}

export interface NamedArray extends ArrayHead {
  readonly source: FieldSource;
}

export interface Container {
  /** Anything that JSON can hold. */
  readonly about: unknown;
  readonly arrays: readonly NamedArray[];
}

export function lengthOf({ shape }: Pick<ArrayHead, 'shape'>): number {
  return countIn(rangeOfShape(shape));
}

/** For lists. Of a field, ask the `source` for no more than is needed. */
export function allValues({ shape, source }: NamedArray): Float64Array {
  return blockOf(source, rangeOfShape(shape)).values;
}

/** Shares out the numbers from `first` up to `end` evenly, and gives the first and the end of one share. */
export function evenShare(first: number, end: number, share: number, shares: number): [number, number] {
  const startOf = (n: number): number => first + Math.round((n * (end - first)) / shares);
  return [startOf(share), startOf(share + 1)];
}
