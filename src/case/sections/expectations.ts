/** The `expect` section. */
import { constantValue } from '../../kernel/expression.js';
import type { Expectation } from '../../measure/definitions.js';
import { Entry } from '../document/entry.js';
import type { Scope } from '../scope.js';
import { formatNumber, unknownName } from '../wording.js';

/** Those whose `when` holds. `measureNames` is undefined if the measures could not be read. */
export function readExpectations(
  section: Entry,
  scope: Scope,
  measureNames: readonly string[] | undefined,
): Expectation[] {
  if (section.tree.kind === 'empty') return [];
  const items = section.list('a list, each item such as { measure: drag, value: 1, tolerance: 2% }') ?? [];
  return items.flatMap((item) => readExpectation(item, scope, measureNames) ?? []);
}

function readExpectation(
  entry: Entry,
  scope: Scope,
  measureNames: readonly string[] | undefined,
): Expectation | undefined {
  const keys = entry.keys(['measure', 'value', 'tolerance', 'when', 'source']);
  const measure = keys.measure.required("a measure's name").text('the name of a measure');
  if (measure !== undefined && measureNames && !measureNames.includes(measure)) {
    keys.measure.refuse(unknownName('measure', measure, measureNames));
  }
  const source = keys.source.text();
  const valueEntry = keys.value.required('1.5');
  const { amount, isRelative } = splitPerCent(keys.tolerance.required('1% or 0.01'));

  const when = scope.condition(keys.when, [], 'Re == 100');
  if (when && constantValue(when.expression) === 0) {
    // Misspellings still count, but `value: 1 / K` need not be finite unless `when: K > 0` holds.
    for (const unused of [valueEntry, amount]) scope.formula(unused, []);
    return undefined;
  }
  const [value, size] = [scope.number(valueEntry), scope.number(amount)];
  if (size !== undefined && size < 0)
    return amount.refuse(`Must not be negative, but is ${formatNumber(size)}.`);
  if (isRelative && value === 0) return amount.refuse('A percentage of 0 is 0. Give an absolute tolerance.');
  if (measure === undefined || value === undefined || size === undefined) return undefined;
  return { measure, value, tolerance: isRelative ? (Math.abs(value) * size) / 100 : size, source };
}

function splitPerCent(entry: Entry): { amount: Entry; isRelative: boolean } {
  const { tree, key, report } = entry;
  if (tree.kind !== 'text' || !tree.text.trim().endsWith('%')) return { amount: entry, isRelative: false };
  return {
    amount: new Entry({ ...tree, text: tree.text.trim().slice(0, -1) }, key, report),
    isRelative: true,
  };
}
