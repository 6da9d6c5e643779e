/**
 * All that users can rely on, pinned in the text files beside this one. A release may add to them, and never take away.
 * After adding on purpose, renew them with `npx vitest run test/surface --update`.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CASE_SCHEMA } from '../../src/case/schema.js';
import { EXIT } from '../../src/cli/commands.js';
import { COMMANDS } from '../../src/cli/grammar.js';
import { declarationsOf } from './declarations.js';

const read = (...path: string[]) => readFileSync(join(import.meta.dirname, '..', '..', ...path), 'utf8');

const ENTRIES = [
  { name: 'eddyline', source: 'index.ts', pages: ['library.md'] },
  { name: 'elliptic', source: 'io/elliptic/index.ts', pages: ['elliptic.md'] },
  { name: 'browser', source: 'browser/index.ts', pages: ['browser.md', 'library.md'] },
];

/** The files that hold nothing but public types. */
const PUBLIC_TYPES = /(^|[/-])api\.ts$|case-definition\.ts$/;

const innerTypesIn = (declarations) =>
  declarations
    .filter(({ isExported, file }) => !isExported && !PUBLIC_TYPES.test(file))
    .map(({ name }) => name);

it('would notice an inner type', () =>
  expect(innerTypesIn(declarationsOf('case/index.ts'))).toContain('Grid'));

it('knows all entry points of the package', () => {
  const paths = ENTRIES.map(({ name }) => (name === 'eddyline' ? '.' : `./${name}`));
  expect(Object.keys(JSON.parse(read('package.json')).exports)).toEqual([...paths, './package.json']);
});

describe.each(ENTRIES)('the entry $name', ({ name, source, pages }) => {
  const declarations = declarationsOf(source);

  it('declares what it has promised', async () => {
    // The types that it shares with the main entry are pinned there.
    const pinned = name === 'eddyline' ? [] : declarationsOf('index.ts').map(({ text }) => text);
    const lines = declarations.flatMap((each) => {
      if (!pinned.includes(each.text)) return `${each.isExported ? 'export ' : ''}${each.text}\n`;
      return each.isExported ? `export { ${each.name} } from 'eddyline';\n` : [];
    });
    await expect(lines.join('')).toMatchFileSnapshot(`${name}.txt`);
  });

  it('names no inner type', () => {
    expect(innerTypesIn(declarations)).toEqual([]);
  });

  it('has every export in the manual', () => {
    const manual = pages.map((page) => read('docs', page)).join();
    const names = declarations.filter(({ isExported }) => isExported).map((each) => each.name);
    expect(names.filter((each) => !new RegExp(`\`${each}[\`(]`).test(manual))).toEqual([]);
  });
});

it('keeps the commands, their options and the exit codes, and has them in the manual', async () => {
  const lines = Object.entries(COMMANDS).map(([name, { usage, options }]) => {
    const flags = Object.entries(options).map(([flag, { type, choices }]) =>
      type === 'boolean' ? `--${flag}` : `--${flag} ${choices?.join('|') ?? type}`,
    );
    return [`${name} ${usage}`.trim(), ...flags.sort()].join('\n  ');
  });
  const codes = Object.entries(EXIT).map(([meaning, code]) => `exit ${code}: ${meaning}`);
  await expect([...lines, ...codes, ''].join('\n')).toMatchFileSnapshot('command-line.txt');

  const words = Object.entries(COMMANDS).flatMap(([name, { options }]) => [
    `\`eddyline ${name}`,
    ...Object.keys(options).map((flag) => `\`--${flag}`),
  ]);
  const manual = read('docs', 'running.md');
  expect(words.filter((word) => !manual.includes(word))).toEqual([]);
});

it('keeps the keys and keywords of a case', async () => {
  const pathsOf = (schema, path: string): string[] => [
    ...(schema.enum ?? []).map((word) => `${path} = ${word}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
      `${path}.${key}`,
      ...pathsOf(inner, `${path}.${key}`),
    ]),
    ...(schema.additionalProperties ? pathsOf(schema.additionalProperties, `${path}.NAME`) : []),
    ...[schema.anyOf, schema.oneOf, schema.allOf, schema.items, schema.then, schema.else]
      .flat()
      .flatMap((inner) => (inner ? pathsOf(inner, path) : [])),
  ];
  const paths = [...new Set(pathsOf(CASE_SCHEMA, ''))].map((path) => path.slice(1)).sort();
  await expect([...paths, ''].join('\n')).toMatchFileSnapshot('case-keys.txt');
});
