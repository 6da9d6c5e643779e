import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvText } from '../../src/formats/csv-write.js';

it('writes numbers that read back exactly', () => {
  const number = fc.double().filter((value) => !Object.is(value, -0));
  const property = fc.property(fc.array(fc.tuple(number, number)), (rows) => {
    const [heading, ...lines] = csvText(['a', 'b'], rows).trimEnd().split('\n');
    expect(heading).toBe('a,b');
    expect(lines.map((line) => line.split(',').map(Number))).toEqual(rows);
  });
  fc.assert(property, { seed: 1 });
});

it('keeps headings as text', () => {
  expect(csvText(['=1+1', 'a,"b"'], [])).toBe(`'=1+1,"a,""b"""\n`);
});
