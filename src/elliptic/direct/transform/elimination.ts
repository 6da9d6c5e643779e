/** Lays out the tables and the storage of the elimination in `recurrence.ts`, and binds it to the planes of slabs. */
import { paddedRowLength } from '../../../grid/grid.js';
import type { Binding } from '../../../grid/store.js';
import type { Step, Storage } from '../../../kernel/backend.js';
import { sequence } from '../../../kernel/vectors.js';
import { spacingOf, type Box } from './box.js';
import { indices } from './fourier.js';
import {
  coefficients,
  downKernel,
  eigenvalues,
  factors,
  handed,
  places,
  spectrum,
  upKernel,
} from './recurrence.js';
import type { Workspace } from './workspace.js';

/** Planes go in runs of this many, or singly. That changes no digit, and saves most of the traffic to memory. */
const RUN = 4;

/** The modes of one plane, and where their amplitudes lie in a spectrum. */
export interface PlaneModes {
  /** Of the lanes, and of the rows. */
  readonly eigenvalues: readonly [number[], number[]];
  readonly rowStarts: readonly number[];
  /** Of each plane, in the spectrum of its slab. */
  readonly planeStarts: readonly number[];
}

/** Some modes of every plane: the first lane and row, and those after the last. */
export interface Batch {
  readonly start: readonly [lane: number, row: number];
  readonly end: readonly [lane: number, row: number];
}

function runsOf(planes: readonly number[]): number[][] {
  const whole = planes.length - (planes.length % RUN);
  return planes.flatMap((j, n) => (n >= whole ? [[j]] : n % RUN === 0 ? [planes.slice(n, n + RUN)] : []));
}

export class Elimination {
  /** What the way up leaves for the way down: that of all slabs, or if they are streamed, that of one. */
  readonly factors: Storage;
  /** What each plane hands to the next, on the way up and on the way down. Rows are `rowLength` apart. */
  readonly handed: { readonly up: readonly Storage[]; readonly down: readonly Storage[] };
  readonly rowLength: number;
  readonly allModes: Batch;
  private readonly tables: Binding[];
  private readonly isPeriodic: boolean;

  /** The planes of `slabs` count from `firstPlane` of the box. */
  constructor(
    private readonly space: Workspace,
    box: Box,
    along: number,
    modes: PlaneModes,
    {
      slabs,
      firstPlane,
      isStreamed,
    }: { slabs: readonly number[][]; firstPlane: number; isStreamed?: boolean },
  ) {
    const [lanes, rows] = modes.eigenvalues.map(({ length }) => length);
    const isPeriodic = (this.isPeriodic = box.axes[along].axis.periodic);
    this.allModes = { start: [0, 0], end: [lanes, rows] };
    this.rowLength = paddedRowLength(lanes);
    const size = this.rowLength * rows;
    const up = indices(isPeriodic ? 5 : 2).map(() => space.zeros(size));
    this.handed = { up, down: up.slice(0, isPeriodic ? 2 : 1) };

    const slots: Record<'valueSlot' | 'leakSlot' | 'loopSlot', number[]> = {
      valueSlot: [],
      leakSlot: [],
      loopSlot: [],
    };
    let [used, most] = [0, 0];
    for (const planes of slabs) {
      if (isStreamed) used = 0;
      for (const run of runsOf(planes)) {
        slots.leakSlot[run[0]] = size * used++;
        if (isPeriodic) slots.loopSlot[run[0]] = size * used++;
        for (const j of run) slots.valueSlot[j] = size * used++;
      }
      most = Math.max(most, used);
    }
    this.factors = space.zeros(most * size);

    const tablesOf = <Name extends string>(
      variables: Record<Name, Binding[0]>,
      entries: Record<Name, readonly number[]>,
      first = 0,
    ) =>
      (Object.keys(variables) as Name[]).map((name) =>
        space.table(variables[name], entries[name].slice(first)),
      );
    this.tables = [
      [factors, this.factors],
      ...up.map((storage, n): Binding => [handed[n], storage]),
      space.table(eigenvalues[0], modes.eigenvalues[0]),
      space.table(
        eigenvalues[1],
        modes.eigenvalues[1].map((each) => each + (box.absorption ?? 0)),
      ),
      ...tablesOf(coefficients, coefficientsOf(box, along), firstPlane),
      ...tablesOf(places, {
        lane: indices(lanes),
        spectrumRow: modes.rowStarts,
        spectrumPlane: modes.planeStarts,
        factorRow: indices(rows).map((n) => n * this.rowLength),
        ...slots,
      }),
    ];
  }

  /** The way up through a slab reads its amplitudes, and the way down replaces them. */
  bind(
    amplitudes: Storage,
    planes: readonly number[],
    { start, end } = this.allModes,
  ): { up: Step; down: Step } {
    const bindings: Binding[] = [...this.tables, [spectrum, amplitudes]];
    const strides = [1, this.rowLength, 0] as const;
    const [up, down] = [upKernel, downKernel].map((kernel) =>
      runsOf(planes).map(({ 0: j, length }) =>
        this.space.bind(
          kernel(this.isPeriodic, length),
          { start: [...start, j], end: [...end, j + 1], strides },
          bindings,
        ),
      ),
    );
    return { up: sequence(up), down: sequence(down.reverse()) };
  }
}

/** The equation is integrated along the axis, and not across it. */
function coefficientsOf(
  { axes, at, isIntegrated }: Box,
  a: number,
): Record<keyof typeof coefficients, number[]> {
  const { axis, isFixed, diffusivity } = axes[a];
  const { widths, gaps } = spacingOf(axes[a], at);
  const links = gaps.map((gap) => diffusivity / gap);
  if (!isFixed[0] && !axis.periodic) links[0] = 0;
  if (!isFixed[1]) links[widths.length] = 0;
  const area = axes.reduce(
    (all, { axis: { length, cells } }, b) => (b === a ? all : (all * length) / cells),
    1,
  );
  return {
    lower: links,
    upper: links.slice(1),
    width: widths,
    weight: widths.map((width) => (isIntegrated ? -1 / area : -width)),
    isFirst: widths.map((_, j) => Number(j === 0)),
    isLast: widths.map((_, j) => Number(j === widths.length - 1)),
  };
}
