/**
 * The direct solver of Burridge & Temperton (1979). On the way up an axis, each plane is transformed to its modes and
 * eliminated; on the way down, it is solved and transformed back. Planes go in slabs that fit the cache, and each
 * slab needs nothing of the others but what the elimination hands on. So the field may be in memory, or streamed.
 */
import type { Backend, Step, Storage } from '../../../kernel/backend.js';
import { sequence } from '../../../kernel/vectors.js';
import type { Box } from './box.js';
import { Stack, type Fields } from './stack.js';
import { Workspace } from './workspace.js';

/** Where nothing fixes the level of φ, its mean over the last plane is zero. */
export class Sweeps {
  readonly slabs: readonly { readonly planes: readonly number[]; readonly up: Step; readonly down: Step }[];
  /** What `up` leaves for `down`. */
  readonly factors: Storage;
  private readonly space: Workspace;

  /** The other axes than `along` must be even. */
  constructor(backend: Backend, box: Box, along: number, fields: Fields) {
    this.space = new Workspace(backend);
    const { slabs, elimination } = new Stack(this.space, box, along, fields);
    this.factors = elimination.factors;
    this.slabs = slabs.map(({ planes, amplitudes, analyse, synthesise }) => {
      const { up, down } = elimination.bind(amplitudes, planes);
      return { planes, up: sequence([analyse, up]), down: sequence([down, synthesise]) };
    });
  }

  /** Solves, if the fields are whole. */
  run(): void {
    for (const { up } of this.slabs) up.run();
    for (const { down } of this.slabs.toReversed()) down.run();
  }

  free(): void {
    this.space.free();
  }
}
