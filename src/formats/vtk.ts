/** VTK's XML format for a rectilinear grid (.vtr), with the numbers appended as raw doubles. */
import { AXIS_NAMES, type Grid } from '../grid/grid.js';

export interface CellArray {
  readonly name: string;
  readonly components: number;
  /** The values in pieces of any length: components run fastest, then x, y and z. */
  readonly pieces: Iterable<Float64Array>;
}

const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] ? 'LittleEndian' : 'BigEndian';

function escapeXml(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The file, piece by piece, so that no array is ever held whole. A 2D grid is a plane at z = 0. */
export function* rectilinearVtk(
  grid: Grid,
  arrays: readonly CellArray[],
): Generator<string | ArrayBufferView> {
  const cellData = arrays.map((array) => ({ ...array, bytes: 8 * array.components * grid.cellCount }));
  const vertices = AXIS_NAMES.map((_, a) => grid.axes[a]?.vertices ?? Float64Array.of(0));
  const coordinates = vertices.map((values, a) => {
    return { name: AXIS_NAMES[a], components: 1, pieces: [values], bytes: values.byteLength };
  });

  // Each block of appended data opens with its length, which takes eight bytes.
  let offset = 0;
  const declare = ({ name, components, bytes }: (typeof cellData)[number]): string => {
    const start = offset;
    offset += 8 + bytes;
    const attributes = `Name="${escapeXml(name)}" NumberOfComponents="${components}"`;
    return `        <DataArray type="Float64" ${attributes} format="appended" offset="${start}"/>`;
  };
  const extent = vertices.map(({ length }) => `0 ${length - 1}`).join(' ');

  yield `<?xml version="1.0"?>
<VTKFile type="RectilinearGrid" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt64">
  <RectilinearGrid WholeExtent="${extent}">
    <Piece Extent="${extent}">
      <CellData>
${cellData.map(declare).join('\n')}
      </CellData>
      <Coordinates>
${coordinates.map(declare).join('\n')}
      </Coordinates>
    </Piece>
  </RectilinearGrid>
  <AppendedData encoding="raw">
_`;
  for (const { bytes, pieces } of [...cellData, ...coordinates]) {
    yield BigUint64Array.of(BigInt(bytes));
    yield* pieces;
  }
  yield '\n  </AppendedData>\n</VTKFile>\n';
}
