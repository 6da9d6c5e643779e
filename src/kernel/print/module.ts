/** Prints kernels as one module of source text. */
import type { Kernel } from '../kernel.js';
import { Block } from './block.js';
import type { Dialect } from './dialect.js';
import { identifier } from './frame.js';
import { printLines } from './lines.js';
import { printOrdered } from './ordered.js';
import { printPoints } from './points.js';

export interface PrintedModule {
  readonly source: string;
  /** Per kernel: its function's name, and the scratch slots that it uses. */
  readonly names: string[];
  readonly scratchSlots: number[];
}

function printBody(block: Block, kernel: Kernel): number {
  if (kernel.kind === 'points') return printPoints(block, kernel);
  return kernel.kind === 'lines' ? printLines(block, kernel) : printOrdered(block, kernel);
}

export function printModule(dialect: Dialect, kernels: readonly Kernel[]): PrintedModule {
  const names = kernels.map(({ name }, number) => identifier(name, number));
  const scratchSlots: number[] = [];
  const functions = kernels.map((kernel, number) => {
    const block = new Block(dialect);
    scratchSlots.push(printBody(block, kernel));
    return dialect.kernel(names[number], block.statements);
  });
  return { source: dialect.module(functions, names), names, scratchSlots };
}
