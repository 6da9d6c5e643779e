/**
 * How several ranks share the work of measuring. Only the leader takes measures, and it may read any value. But whatever
 * goes over the volume is a survey: each rank does it on its own block, and the leader combines what they find.
 */
import type { Flow } from '../flow/problem.js';
import type { FlowValues } from '../flow/values.js';
import type { Range } from '../grid/grid.js';
import type { Window } from '../grid/partition/window.js';
import type { FieldValues } from '../grid/values.js';
import type { SolvedFields } from './solved.js';

/** One rank's share in the flow of one instant. */
export interface Share {
  readonly flow: FlowValues;
  /** The cells of this rank, and those of each rank. */
  readonly block: Range;
  readonly blocks: readonly Range[];
  /** Of its arrays: the block and a halo. */
  readonly layout: Window;
  /** Has all ranks do a survey. `work` is this one's part. The leader gets the findings of all, by rank. */
  survey(name: string, fields: SolvedFields, details: unknown, work: () => Float64Array): Float64Array[];
  /** In a survey: makes an array that each rank has filled in its block one more field of the flow. */
  publish(name: string, array: Float64Array): void;
  published(name: string): FieldValues | undefined;
  /** In a survey: passes values on from block to block along an axis. At the grid's ends nothing is passed. */
  takeOver(axis: number, values: Float64Array): void;
  handOn(axis: number, values: Float64Array): void;
}

/** On several ranks, the arrays of a flow are read through its share. */
export interface SharedFlow extends Flow {
  readonly share?: Share;
}

type Work<Fields, Details> = (fields: Fields, details: Details) => Float64Array;

const surveys = new Map<string, Work<never, never>>();

/**
 * Gives the function that does some work on all blocks, and returns their findings. The work may read only near
 * `fields.block`. Its details are plain data, but for a `formula`.
 */
export function survey<Fields extends SolvedFields, Details = void>(
  name: string,
  work: Work<Fields, Details>,
): (fields: Fields, details: Details) => Float64Array[] {
  surveys.set(name, work);
  return (fields, details) =>
    fields.share?.survey(name, fields, details, () => work(fields, details)) ?? [work(fields, details)];
}

/** For a rank that the leader has asked to join in. */
export function surveyNamed(name: string): Work<SolvedFields, unknown> {
  return surveys.get(name) as Work<SolvedFields, unknown>;
}

/** Of entry `n` of all findings. */
export function totalOf(findings: readonly Float64Array[], n: number): number {
  return findings.reduce((sum, found) => sum + found[n], 0);
}
