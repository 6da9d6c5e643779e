/** Writes Plot3D and STL files in all their variants, for the readers' tests. */

const utf8 = (text) => new TextEncoder().encode(text);

/** One array per component: `place` at each vertex, given its shares of the way along the axes. */
export function block(counts, place) {
  const total = counts.reduce((product, count) => product * count);
  const points = Array.from({ length: total }, (_, n) => {
    const index = [
      n % counts[0],
      Math.floor(n / counts[0]) % counts[1],
      Math.floor(n / counts[0] / counts[1]),
    ];
    return place(...counts.map((count, axis) => index[axis] / (count - 1 || 1)));
  });
  return { counts, points: counts.map((_, c) => points.map((point) => point[c])) };
}

export function plot3dText({ counts, points }, options = {}) {
  const { blockCount = false, blanks, perLine = 4, separator = ' ', format = String } = options;
  const words = [...(blockCount ? [1] : []), ...counts, ...points.flat().map(format), ...(blanks ?? [])];
  return utf8(words.map((word, n) => `${word}${(n + 1) % perLine === 0 ? '\n' : separator}`).join(''));
}

export function plot3dBinary(blocks, options = {}) {
  const { blockCount = false, blanks, isDouble = true, isLittleEndian = true, hasRecords = false } = options;
  const pack = (type, size, values) => {
    const view = new DataView(new ArrayBuffer(size * values.length));
    values.forEach((value, n) => view[`set${type}`](size * n, value, isLittleEndian));
    return [...new Uint8Array(view.buffer)];
  };
  const integers = (values) => pack('Int32', 4, values);
  const reals = (values) => (isDouble ? pack('Float64', 8, values) : pack('Float32', 4, values));
  const records = [
    ...(blockCount ? [integers([blocks.length])] : []),
    integers(blocks.flatMap(({ counts }) => counts)),
    ...blocks.map(({ points }) => [...reals(points.flat()), ...integers(blanks ?? [])]),
  ];
  const mark = (record) => (hasRecords ? integers([record.length]) : []);
  return Uint8Array.from(records.flatMap((record) => [...mark(record), ...record, ...mark(record)]));
}

/** The twelve triangles of a box, wound any way. */
export function boxTriangles(low, high) {
  return [0, 1, 2].flatMap((axis) =>
    [low, high].flatMap((end) => {
      const corner = (u, v) =>
        [0, 1, 2].map((a) => (a === axis ? end[a] : [low, high][a === (axis + 1) % 3 ? u : v][a]));
      return [
        [corner(0, 0), corner(1, 0), corner(1, 1)],
        [corner(0, 0), corner(0, 1), corner(1, 1)],
      ];
    }),
  );
}

export function stlText(triangles) {
  const facet = (corners) =>
    `facet normal 0 0 0\n outer loop\n${corners.map((c) => `  vertex ${c.join(' ')}\n`).join('')} endloop\nendfacet\n`;
  return utf8(`solid a body\n${triangles.map(facet).join('')}endsolid a body\n`);
}

export function stlBinary(triangles, title = 'solid, but binary') {
  const bytes = new Uint8Array(84 + 50 * triangles.length);
  const view = new DataView(bytes.buffer);
  bytes.set(utf8(title.padEnd(80)));
  view.setUint32(80, triangles.length, true);
  triangles.forEach((corners, t) =>
    corners.flat().forEach((value, n) => view.setFloat32(96 + 50 * t + 4 * n, value, true)),
  );
  return bytes;
}
