/** The back ends of all ranks, as one. A `GridStore` on it holds only this rank's part of its grid. */
import type { Backend, Box, Launch, Storage } from '../../kernel/backend.js';
import type { Communicator } from '../../kernel/communicator.js';
import type { ElementType, Variable } from '../../kernel/expression.js';
import { footprintOf } from '../../kernel/footprint.js';
import type { Kernel } from '../../kernel/kernel.js';
import { sequence } from '../../kernel/vectors.js';
import { overlap, type Grid, type Layout, type Range } from '../grid.js';
import { SOLO, Crew } from './crew.js';
import { outdating } from './halos.js';
import { Part } from './part.js';
import type { Partition } from './partition.js';

/** What this rank holds of a grid. Undefined in a process that runs alone. */
export function partOn(backend: Backend, grid: Grid): Part | undefined {
  return backend instanceof PartitionedBackend ? backend.partOf(grid) : undefined;
}

/** What falls to one rank of the host's work on a grid. */
export interface Share {
  /** Absent unless ranks share this grid. */
  readonly part?: Part;
  readonly crew: Crew;
  readonly layout: Layout;
  readonly held: Range;
  /** The cells that no other of the crew works on. */
  readonly own: Range;
}

export function shareOn(backend: Backend, grid: Grid): Share {
  const part = partOn(backend, grid);
  if (!part || part.isWhole) return { crew: SOLO, layout: grid, held: grid.slotRange(), own: grid.range() };
  return {
    part,
    crew: new Crew(part.ranks),
    layout: part,
    held: part.held,
    own: overlap(part.owned, grid.range()),
  };
}

export class PartitionedBackend implements Backend {
  readonly name: Backend['name'];
  readonly threads: number;
  private readonly parts = new WeakMap<Grid, Part>();

  constructor(
    private readonly local: Backend,
    private readonly partition: Partition,
    private readonly ranks: Communicator,
  ) {
    this.name = local.name;
    this.threads = local.threads;
  }

  partOf(grid: Grid): Part {
    if (!this.parts.has(grid)) this.parts.set(grid, new Part(grid, this.partition, this.ranks, this.local));
    return this.parts.get(grid)!;
  }

  allocate(type: ElementType, length: number, alignedAt?: number): Storage {
    return this.local.allocate(type, length, alignedAt);
  }

  /** For kernels that know of no grid, such as linear combinations of whole arrays. */
  bind(kernel: Kernel, box: Box, storageOf: (variable: Variable) => Storage): Launch {
    const written = footprintOf(kernel).written.map(storageOf);
    return {
      run: sequence([this.local.bind(kernel, box, storageOf), outdating(written)]).run,
      totals: () => Promise.reject(new Error(`Totals of kernel "${kernel.name}" over ranks need a grid.`)),
    };
  }

  dispose(): void {
    this.local.dispose();
  }
}
