/** The transform solver for fields that do not fit in memory. It holds a few planes, and keeps the rest in a store. */
import type { Backend } from '../../../kernel/backend.js';
import { canTransform, isSingular, spacingOf, unknownCount, type Box } from './box.js';
import { slabSizes } from './stack.js';
import { Sweeps } from './sweeps.js';

/** The box or the source is at fault. */
export class StreamError extends RangeError {}

/** Room outside memory, for numbered records of one length. They are written in order, and read in reverse. */
export interface PlaneStore {
  write(record: number, values: Float64Array): Promise<void>;
  read(record: number, into: Float64Array): Promise<void>;
  /** Gives the room back. */
  close(): Promise<void>;
}

export type OpenPlaneStore = () => Promise<PlaneStore>;

/** A plane holds the unknowns that have one index along the axis `along`, with the lower of the other axes fastest. */
export interface PlaneStream {
  /** The last axis, if not given. Only this one may be uneven. */
  readonly along?: number;
  /** Fills in s. Each plane is asked for once, from the first to the last, and starts as zeros. */
  source(plane: number, values: Float64Array): void | Promise<void>;
  /** Takes φ, from the last plane to the first. The array is used again. */
  solution(plane: number, values: Float64Array): void | Promise<void>;
  readonly openStore: OpenPlaneStore;
  /** Says that the caller has made the source add up to zero, where it must. It may be all rounding then. */
  readonly isBalanced?: boolean;
  /** Makes the solve reject, with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Where nothing fixes the level of φ, the source may miss a sum of zero by this share of its magnitudes. */
const MOST_IMBALANCE = 1e-8;

/** Where nothing fixes the level of φ, its mean over the last plane is zero. Bad input throws a StreamError. */
export async function solveStreamed(box: Box, stream: PlaneStream, backend: Backend): Promise<void> {
  const { along = box.axes.length - 1, signal } = stream;
  check(box, along);
  const counts = box.axes.map((each) => unknownCount(each, box.at)).with(along, 1);
  const planeSize = counts.reduce((a, b) => a * b);
  const strides = counts.map((_, a) => counts.slice(0, a).reduce((b, c) => b * c, 1)).with(along, planeSize);
  const values = new Float64Array(planeSize * slabSizes(box, along, backend.threads).slab);
  const planeAt = (n: number): Float64Array => values.subarray(n * planeSize, (n + 1) * planeSize);
  const balance = isSingular(box) && !stream.isBalanced ? new Balance(box, along) : undefined;

  const store = await stream.openStore();
  const slab = backend.allocate('f64', values.length);
  const sweeps = new Sweeps(backend, box, along, {
    source: slab,
    solution: slab,
    origin: 0,
    strides,
    isStreamed: true,
  });
  const factors = new Float64Array(sweeps.factors.length);
  try {
    for (const [record, { planes, up }] of sweeps.slabs.entries()) {
      signal?.throwIfAborted();
      values.fill(0);
      for (const [n, plane] of planes.entries()) {
        await stream.source(plane, planeAt(n));
        if (!isFinite(planeAt(n)))
          throw new StreamError(`The source is not a finite number in plane ${plane}.`);
        balance?.add(plane, planeAt(n));
      }
      slab.write(values);
      up.run();
      await sweeps.factors.read(factors);
      await store.write(record, factors);
    }
    balance?.check();
    for (const [record, { planes, down }] of [...sweeps.slabs.entries()].reverse()) {
      signal?.throwIfAborted();
      await store.read(record, factors);
      sweeps.factors.write(factors);
      down.run();
      await slab.read(values);
      for (const [n, plane] of [...planes.entries()].reverse()) await stream.solution(plane, planeAt(n));
    }
  } finally {
    sweeps.free();
    slab.free();
    await store.close();
  }
}

function isFinite(values: Float64Array): boolean {
  for (let n = 0; n < values.length; n++) if (!Number.isFinite(values[n])) return false;
  return true;
}

function check({ axes, at, absorption = 0 }: Box, along: number): void {
  const demand = (isMet: boolean, message: string): void => {
    if (!isMet) throw new StreamError(message);
  };
  demand(absorption >= 0 && absorption < Infinity, 'The absorption must be a number of at least zero.');
  axes.forEach((each, a) => {
    const { axis, diffusivity, isFixed } = each;
    demand(diffusivity > 0 && diffusivity < Infinity, 'The diffusivity must be a number above zero.');
    demand(a === along || canTransform(axis), 'Only the axis across the planes may have uneven cells.');
    demand(!axis.periodic || !isFixed.includes(true), 'A periodic axis has no sides to fix.');
    demand(unknownCount(each, at) > 0, 'An axis has no unknowns. Give it more cells.');
  });
}

/** The integral of the source. */
class Balance {
  private net = 0;
  private gross = 0;
  private readonly widths: number[][];

  constructor({ axes, at, isIntegrated }: Box, along: number) {
    const widths = axes.map((each) => spacingOf(each, at).widths.map((width) => (isIntegrated ? 1 : width)));
    this.widths = [widths[along], ...widths.toSpliced(along, 1), [1]];
  }

  add(plane: number, values: Float64Array): void {
    const [thickness, columns, rows] = this.widths;
    values.forEach((value, n) => {
      const part =
        value * thickness[plane] * columns[n % columns.length] * rows[Math.floor(n / columns.length)];
      this.net += part;
      this.gross += Math.abs(part);
    });
  }

  check(): void {
    if (Math.abs(this.net) <= MOST_IMBALANCE * this.gross) return;
    throw new StreamError(
      `With no fixed side, the source must add up to zero, but its integral is ${this.net.toPrecision(3)}. ` +
        'Subtract its mean, or fix a side.',
    );
  }
}
