/**
 * The CRC-32 of a file, from those of its pieces in any order. The checksum is a remainder of polynomials over the
 * bits, so crc(A B) = crc(A) · x^(8 |B|) + crc(B), modulo the generator. Adding is XOR.
 */
import type { Communicator } from '../kernel/communicator.js';
import { crc32 } from './packing.js';

/** Polynomials have their lowest power in the highest bit. The generator's x^32 is left out. */
const GENERATOR = 0xedb88320;
const X_TO_THE_8 = 0x00800000;

export class PiecewiseChecksum {
  private sum = 0;

  /** `length` is that of all pieces together, in bytes. */
  constructor(private readonly length: number) {}

  add(piece: Uint8Array, position: number): void {
    this.sum ^= shifted(crc32(piece), this.length - position - piece.length);
  }

  /** Each byte must have been added on just one rank. Asking takes all ranks. */
  total(ranks: Communicator): number {
    return ranks.allGather([this.sum]).reduce((sum, part) => sum ^ part, 0) >>> 0;
  }
}

/** Times x^(8 · bytes), by repeated squaring. */
function shifted(polynomial: number, bytes: number): number {
  for (let power = X_TO_THE_8; bytes > 0; bytes = Math.floor(bytes / 2), power = product(power, power)) {
    if (bytes % 2 === 1) polynomial = product(polynomial, power);
  }
  return polynomial;
}

function product(a: number, b: number): number {
  let sum = 0;
  for (let bit = 31; bit >= 0; bit--) {
    if ((a >>> bit) & 1) sum ^= b;
    b = (b >>> 1) ^ (b & 1 ? GENERATOR : 0);
  }
  return sum;
}
