/** Files are made of pieces, each of them text or an array. */
export type Piece = string | ArrayBufferView;

/** The content of a file: an array, or a stand-in that reads each part when it is asked for. */
export interface Bytes {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

const UTF_8 = new TextEncoder();

/** Text becomes UTF-8. An array is not copied. */
export function bytesOf(piece: Piece): Uint8Array {
  return typeof piece === 'string'
    ? UTF_8.encode(piece)
    : new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
}

export function joined(pieces: readonly Piece[]): Uint8Array<ArrayBuffer> {
  const parts = pieces.map(bytesOf);
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}
