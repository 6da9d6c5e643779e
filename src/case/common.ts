/** What the readers of a flow and of a scalar problem share. */
import type { AnyCase, CaseOptions, CaseSource } from './case.js';
import type { Entry } from './document/entry.js';
import type { UnitTable } from './formula/quantities.js';
import { readExpectations } from './sections/expectations.js';
import { readMeasures, type MeasureContext } from './sections/measures.js';

export const COMMON_SECTIONS = [
  'format',
  'title',
  'parameters',
  'grid',
  'boundaries',
  'obstacles',
  'solver',
  'output',
  'measure',
  'expect',
] as const;

export interface Reading {
  readonly options: CaseOptions;
  readonly readFile: CaseSource['readFile'];
  readonly openFile: CaseSource['openFile'];
  readonly lookUpUnit: UnitTable;
}

/** It comes last, since it gathers the warnings. `end` is the end time, if the case has a sound one. */
export function readCommon(
  { title, measure, expect }: Record<(typeof COMMON_SECTIONS)[number], Entry>,
  context: MeasureContext,
  end?: number,
): Omit<AnyCase, 'profiles'> {
  const { scope } = context;
  const entries = measure.named(
    `named measures, such as ${scope.isFlow ? '{ fastest: { max: u } }' : '{ highest: { max: phi } }'}`,
  );
  return {
    title: title.tree.kind === 'empty' ? '' : (title.text() ?? ''),
    parameters: scope.parameters,
    measures: entries ? readMeasures(entries, context, end) : [],
    expectations: readExpectations(expect, scope, entries && [...entries.keys()]),
    warnings: title.report.warnings,
  };
}

export function countOf({ tree }: Entry): number {
  return tree.kind === 'map' ? tree.members.size : 0;
}
