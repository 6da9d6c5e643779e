/** Cases that are objects, and fields that are arrays. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CASE_SCHEMA } from '../../src/case/schema.js';
import { schemes } from '../../src/flow/schemes/index.js';
import { checkCase, InputError, solveCase, sweepCase, validateCases } from '../../src/index.js';
import { SWINGING, Workplace } from './support.js';

it('gives without files the fields and measures that a run writes', async () => {
  const place = new Workplace();
  const written = await place.run();
  const { summary, fields } = await solveCase(SWINGING, { threads: 1 });
  expect(summary).toMatchObject({ files: [], measures: written.measures });
  expect(fields.cells).toEqual([8, 10]);
  expect([...fields.get('p')]).toEqual(place.cellArray('flow.vtr', 'pressure'));
  expect([...fields.get('x').subarray(7, 9)]).toEqual([15 / 16, 1 / 16]);
  expect(() => fields.get('T')).toThrow('Unknown field "T"');
});

it.each([
  [{ fluid: { viscocity: 1 } }, /^ {2}case: fluid.viscocity: Unknown key/m],
  [{ fluid: { viscosity: NaN } }, /fluid.viscosity: .*NaN/],
  [{ fluid: { viscosity: () => 1 } }, /"viscosity" in the case is a function/],
  [{ title: 1n }, /must be plain data/],
])('explains a mistake in an object (%#)', async (change, message) => {
  await expect(checkCase({ ...SWINGING, ...change })).rejects.toThrow(message);
});

it('has every key and keyword of the schema in its type', () => {
  const wordsOf = (schema): string[] => [
    ...(schema.enum ?? []),
    ...Object.keys(schema.properties ?? {}),
    ...[
      ...Object.values(schema.properties ?? {}),
      ...(schema.anyOf ?? []),
      schema.items,
      schema.additionalProperties,
    ]
      .filter(Boolean)
      .flatMap(wordsOf),
  ];
  const typed = readFileSync(new URL('../../src/io/case-definition.ts', import.meta.url), 'utf8');
  // Sides are put together from the axes, and a scheme may have any name.
  const words = wordsOf(CASE_SCHEMA).filter((word) => !/^[xyz]m(in|ax)$/.test(word) && !(word in schemes));
  expect(words.filter((word) => !new RegExp(`'${word}'|\\b${word}\\??:`).test(typed))).toEqual([]);
});

it.each([
  [() => solveCase('cavity', { Re: 400 }), /Unknown option "Re".*goes into "set"/],
  [() => sweepCase('cavity', { Re: [100] }, { thread: 1 }), /Did you mean "threads"/],
  [() => sweepCase('cavity', { Re: '100,400' }), /must be a list/],
  [() => solveCase('cavity', { time: { end: 1 } }), /Only refineCase takes the option "time"/],
  [() => sweepCase('cavity', { Re: [100] }, { quick: true }), /Only validateCases/],
  [() => validateCases('cavity'), /as a list/],
])('refuses a call that types would have caught: %s', async (call, cause) => {
  const error = await call().catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(cause)]);
});
