/** A program without types may pass any options. One that would be ignored is refused. */
import { quoted, unknownName } from '../case/wording.js';
import type { RunOptions } from './api.js';
import { InputError } from './errors.js';

/** Every function that takes a case accepts these, so that one object may serve several. */
const KNOWN = Object.keys({
  ...{ set: 1, schemes: 1, sources: 1, out: 1, backend: 1, threads: 1, ranks: 1 },
  ...{ resume: 1, signal: 1, onEvent: 1 },
} satisfies Record<keyof RunOptions, 1>);

/** The options of one function alone, which takes them out before it reads a case. */
const OWNERS = new Map(Object.entries({ long: 'validateCases', quick: 'validateCases', time: 'refineCase' }));

export function refuseUnknownOptions(options: object): void {
  const [unknown] =
    Object.entries(options).find(([name, value]) => value !== undefined && !KNOWN.includes(name)) ?? [];
  if (unknown === undefined) return;
  const cause = OWNERS.has(unknown)
    ? `Only ${OWNERS.get(unknown)} takes the option ${quoted(unknown)}.`
    : unknownName('option', unknown, KNOWN);
  throw new InputError(
    `${cause} A parameter or a key of the case goes into "set": { set: { ${quoted(unknown)}: … } }.`,
  );
}
