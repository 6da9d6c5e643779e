/** VTK's XML format for rectilinear (.vtr) and curvilinear (.vts) grids, with the numbers appended as raw doubles. */
import { AXIS_NAMES, type Grid, type Range } from '../grid/grid.js';
import { escapeMarkup } from './markup.js';

export interface CellArray {
  readonly name: string;
  readonly components: number;
  /** The values in pieces of any length: components run fastest, then x, y and z. */
  readonly pieces: Iterable<Float64Array>;
}

const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] ? 'LittleEndian' : 'BigEndian';

interface Block extends CellArray {
  readonly bytes: number;
}

/** With `inPieces`, that of the file which joins them. */
export function vtkExtension(grid: Grid, inPieces = false): string {
  return `.${inPieces ? 'p' : ''}${grid.mapping ? 'vts' : 'vtr'}`;
}

/** The vertices along each axis, or every vertex of a curvilinear grid. A 2D grid is a plane at z = 0. */
function geometryOf(grid: Grid, range: Range): { type: string; tag: string; blocks: Block[] } {
  const { axes, mapping } = grid;
  const { start, end } = range;
  if (mapping) {
    const vertices = axes.reduce((count, _, a) => count * (end[a] - start[a] + 1), 1);
    const block = {
      name: 'points',
      components: 3,
      pieces: pointsByRow(grid, range),
      bytes: 3 * 8 * vertices,
    };
    return { type: 'StructuredGrid', tag: 'Points', blocks: [block] };
  }
  const blocks = AXIS_NAMES.map((name, a) => {
    const values = axes[a]?.vertices.subarray(start[a], end[a] + 1) ?? Float64Array.of(0);
    return { name, components: 1, pieces: [values], bytes: values.byteLength };
  });
  return { type: 'RectilinearGrid', tag: 'Coordinates', blocks };
}

function* pointsByRow({ mapping, dimension }: Grid, { start, end }: Range): Generator<Float64Array> {
  const count = end[0] - start[0] + 1;
  for (let k = start[2]; k <= (dimension > 2 ? end[2] : 0); k++) {
    for (let j = start[1]; j <= end[1]; j++) {
      const row = new Float64Array(3 * count);
      mapping!
        .within({ start: [start[0], j, k], end: [end[0] + 1, j + 1, k + 1] })
        .forEach((component, m) => {
          for (let n = 0; n < count; n++) row[3 * n + m] = component[n];
        });
      yield row;
    }
  }
}

function extentOf({ dimension }: Grid, { start, end }: Range): string {
  return start.map((first, a) => `${first} ${a < dimension ? end[a] : 0}`).join(' ');
}

function attributesOf({ name, components }: Omit<CellArray, 'pieces'>): string {
  return `type="Float64" Name="${escapeMarkup(name)}" NumberOfComponents="${components}"`;
}

function headOf(type: string): string {
  return `<?xml version="1.0"?>
<VTKFile type="${type}" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt64">`;
}

/** The file, piece by piece, so that no array is ever held whole. The arrays are those of the cells in `range`. */
export function* vtkFile(
  grid: Grid,
  arrays: readonly CellArray[],
  range = grid.range(),
): Generator<string | ArrayBufferView> {
  const cellCount = range.end.reduce((count, end, a) => count * (end - range.start[a]), 1);
  const cellData = arrays.map((array) => ({ ...array, bytes: 8 * array.components * cellCount }));
  const { type, tag, blocks } = geometryOf(grid, range);

  // Each block of appended data opens with its length, which takes eight bytes.
  let offset = 0;
  const declare = (block: Block): string => {
    const start = offset;
    offset += 8 + block.bytes;
    return `        <DataArray ${attributesOf(block)} format="appended" offset="${start}"/>`;
  };
  const extent = extentOf(grid, range);

  yield `${headOf(type)}
  <${type} WholeExtent="${extent}">
    <Piece Extent="${extent}">
      <CellData>
${cellData.map(declare).join('\n')}
      </CellData>
      <${tag}>
${blocks.map(declare).join('\n')}
      </${tag}>
    </Piece>
  </${type}>
  <AppendedData encoding="raw">
_`;
  for (const { bytes, pieces } of [...cellData, ...blocks]) {
    yield BigUint64Array.of(BigInt(bytes));
    yield* pieces;
  }
  yield '\n  </AppendedData>\n</VTKFile>\n';
}

/** Parallel VTK (.pvtr, .pvts): it joins files that each hold a range of the cells. */
export function vtkIndexOfPieces(
  grid: Grid,
  arrays: readonly Omit<CellArray, 'pieces'>[],
  files: readonly { range: Range; path: string }[],
): string {
  const { type, tag, blocks } = geometryOf(grid, grid.range());
  const declared = (list: typeof arrays): string =>
    list.map((array) => `      <PDataArray ${attributesOf(array)}/>`).join('\n');
  const pieces = files.map(
    ({ range, path }) => `    <Piece Extent="${extentOf(grid, range)}" Source="${escapeMarkup(path)}"/>`,
  );
  return `${headOf(`P${type}`)}
  <P${type} WholeExtent="${extentOf(grid, grid.range())}" GhostLevel="0">
    <PCellData>
${declared(arrays)}
    </PCellData>
    <P${tag}>
${declared(blocks)}
    </P${tag}>
${pieces.join('\n')}
  </P${type}>
</VTKFile>
`;
}

/** A collection (.pvd), which gives files their times: the head, any number of entries, and the tail. */
export const VTK_INDEX = {
  head: '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n  <Collection>\n',
  entry: (time: number, file: string, comment: string): string =>
    `    <DataSet timestep="${time}" file="${escapeMarkup(file)}"/> <!-- ${comment} -->\n`,
  tail: '  </Collection>\n</VTKFile>\n',
};
