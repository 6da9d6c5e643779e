import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvTable } from '../../src/formats/csv-read.js';

function columnsOf(text) {
  const table = new CsvTable(text, ['y']);
  const wanted = table.columns.filter(({ name }) => ['y', 'u'].includes(name));
  return Object.fromEntries(wanted.map((column) => [column.name, table.numbers(column)]));
}

test.each([
  'y,u\n0,-1.5\n0.25,2',
  ' y , u \n\n0, −1.5\n,\n.25, 2D0\n\n',
  'sep=;\ny;u;\n0;-1,5;\n0,25;2;\n',
  'y\tu\n0\t-1,5\n0,25\t2',
  '"y","u"\n"0","-1,5"\n"0,25","2"',
  'Inlet, y, measured\nRun 3, 2024\n\ny,u\n0,-1.5\n0.25,2',
  '# y,u\n0,-1.5\n# half way\n0.25,2',
  '# y [m]   u [m/s]\n  0   -1.5\n  0.25   2  \n',
  ',y,u\n0,0,-1.5\n1,0.25,2',
  'y,note,u\n0,"a, ""b""\nc",-1.5\n0.25,,2',
  'y,u,who,what,where\n0,-1.5,a,b,c\n0.25,2,d,e,f',
])('reads %j', (text) => expect(columnsOf(text)).toEqual({ y: [0, 0.25], u: [-1.5, 2] }));

test.each([
  ['0,1\n1,2', undefined, /no header/],
  ['y,u\n', 1, /no rows/],
  ['y,u\n0,1\n0,5,1,5', 3, /4 values.*semicolons/],
  ['y,u\n0,1\n1,', 3, /"u" has no value/],
  ['y,u\n0,NaN\n1,1', 2, /"NaN"/],
  ['y,u\n#N/A,1\n1,1', 2, /"#N\/A"/],
  ['y,u,note\n0,1,"a\nb"\n1,1e999', 4, /"1e999"/],
  ['y,u\n0,1\n1,"1,234"', 3, /decimals or thousands/],
  ['y;u\n0;1.234\n1;2,5', 3, /decimals or thousands/],
])('refuses %j', (text, line, message) => {
  expect(() => columnsOf(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringMatching(message) }),
  );
});

test('any numbers survive any delimiter', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const rows = fc.array(fc.tuple(number, number), { minLength: 1 });
  const survives = fc.property(rows, fc.constantFrom(...',;\t| '), (pairs, delimiter) => {
    const text = [['y', 'u'], ...pairs].map((row) => row.join(delimiter)).join('\n');
    const saved = delimiter === ';' ? text.replaceAll('.', ',') : text;
    expect(columnsOf(saved)).toEqual({ y: pairs.map(([y]) => y), u: pairs.map(([, u]) => u) });
  });
  fc.assert(survives, { seed: 1 });
});
