/** What every printed kernel starts with: its arguments, under names. */
import type { Variable } from '../expression.js';
import type { Kernel } from '../kernel.js';
import type { Block } from './block.js';
import { ARGUMENTS } from './convention.js';
import type { Integer } from './dialect.js';

export interface Frame {
  readonly kernel: Kernel;
  readonly counts: readonly Integer[];
  readonly starts: readonly Integer[];
  readonly strides: readonly Integer[];
  readonly arrays: ReadonlyMap<Variable, string>;
}

/** Only letters and digits reach the source; the number keeps the name unique. */
export function identifier(name: string, number: number): string {
  return `${name.replace(/[^a-z0-9]+/gi, '_').replace(/^(?=\d)/, '_')}_${number}`;
}

export function openFrame(block: Block, kernel: Kernel): Frame {
  const { dialect } = block;
  const perAxis = (first: number): string[] => [0, 1, 2].map((a) => block.hold(dialect.argument(first + a)));
  const arrays = new Map(kernel.variables.map((variable, n) => [variable, identifier(variable.name, n)]));
  [...arrays].forEach(([{ type }, name], n) => {
    block.statements.push(dialect.defineArray(name, type, ARGUMENTS.variables + n));
  });
  return {
    kernel,
    counts: perAxis(ARGUMENTS.counts),
    starts: perAxis(ARGUMENTS.starts),
    strides: [1, ...perAxis(ARGUMENTS.strides).slice(1)],
    arrays,
  };
}
