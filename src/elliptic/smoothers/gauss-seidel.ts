/** Jacobi and Gauss-Seidel relaxation, of points and of lines. */
import { forEachCell, type Range } from '../../grid/grid.js';
import { seamOf } from '../../grid/seams.js';
import { axisTables } from '../../grid/store.js';
import { ORIGIN, plus, stepped, triple, type Triple } from '../../grid/vector.js';
import { product } from '../../kernel/arithmetic.js';
import type { Step } from '../../kernel/backend.js';
import type { Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { lineKernel, orderedKernel, pointKernel, type Kernel, type Order } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { tridiagonal, type Sweeps } from '../../kernel/tridiagonal.js';
import { field } from '../../kernel/variables.js';
import { assignment, sequence } from '../../kernel/vectors.js';
import { potential, residual } from '../fields.js';
import { directionsOf, weightAt, type Operator } from '../operators/stencil.js';
import { residualStep, type Smoother, type System } from '../system.js';

/** φ under another name, for kernels that write points which none of their other points reads. */
const relaxed = field('relaxed');
const alternating = axisTables('alternating', (_, i) => (i % 2 === 0 ? 1 : -1));

/** φ + ω r / diagonal. A point without an equation keeps its value. */
function pointUpdate({ stencil }: Operator, factor: number, defect: Expr): Expr {
  const diagonal = weightAt(stencil, ORIGIN);
  return f`${potential} + (abs(${diagonal}) > 0 ? ${factor} / ${diagonal} : 0) * ${defect}`;
}

/** The change along a line that removes its residual. */
function lineUpdate({ axes, stencil, residual }: Operator, axis: number): Sweeps {
  const [lower, diagonal, upper] = [-1, 0, 1].map((steps) => weightAt(stencil, stepped(ORIGIN, axis, steps)));
  return tridiagonal(
    { lower, diagonal, upper },
    residual,
    axes[axis] === 'periodic' ? seamOf(axis) : undefined,
  );
}

export function jacobi(factor: number): Smoother {
  return (system) =>
    sequence([
      residualStep(system),
      inPlace(system, assignment(relaxed, pointUpdate(system.operator, factor, residual)), [system.unknowns]),
    ]);
}

const orderedPoints = memoised((operator: Operator, order: Order, factor: number) =>
  orderedKernel('relax points in order', {
    order,
    stores: [[potential, pointUpdate(operator, factor, operator.residual)]],
  }),
);

export function lexicographic(order: Order = 'ascending', factor = 1): Smoother {
  return (system) => inPlace(system, orderedPoints(system.operator, order, factor), [system.unknowns]);
}

/** It copies the points of the other colour, because whole vectors are faster to store than every second value. */
const chequeredPoints = memoised((operator: Operator, factor: number, colour: number) => {
  const chequer = product(directionsOf(operator).toReversed(), (axis) => alternating[axis]);
  const isDue = colour === 0 ? f`${chequer} > 0` : f`${chequer} < 0`;
  return pointKernel('relax points', {
    stores: [[relaxed, f`${isDue} ? ${pointUpdate(operator, factor, operator.residual)} : ${potential}`]],
  });
});

export function redBlack(factor = 1): Smoother {
  return (system) => {
    const { store, unknowns, operator } = system;
    const [values, halfway] = [store.of(potential), store.of(residual)];
    return sequence([
      store.bind(chequeredPoints(operator, factor, 0), unknowns, [[relaxed, halfway]]),
      system.ghostFilling(halfway),
      store.bind(chequeredPoints(operator, factor, 1), unknowns, [
        [potential, halfway],
        [relaxed, values],
      ]),
      system.ghostFilling(values),
    ]);
  };
}

const colouredPoints = memoised((operator: Operator, factor: number) =>
  pointKernel('relax a colour', {
    steps: [2, 2, 2],
    stores: [[relaxed, pointUpdate(operator, factor, operator.residual)]],
  }),
);

/** Four colours in 2D and eight in 3D, so that no point of a compact stencil shares the colour of its centre. */
export function multicolour(factor = 1): Smoother {
  const colours: Triple[] = [];
  forEachCell({ start: ORIGIN, end: [2, 2, 2] }, (colour) => colours.push(colour));
  return (system) => inPlace(system, colouredPoints(system.operator, factor), rangesFrom(system, colours));
}

const orderedLines = memoised((operator: Operator, axis: number, order: Order) => {
  const { solution, ...sweeps } = lineUpdate(operator, axis);
  const stores = [[potential, f`${potential} + ${solution}`]] as const;
  return orderedKernel('relax lines in order', { order, axis, ...sweeps, stores });
});

export function lines(axis: number, order: Order = 'ascending'): Smoother {
  return (system) => inPlace(system, orderedLines(system.operator, axis, order), [system.unknowns]);
}

const colouredLines = memoised((operator: Operator, axis: number) => {
  const { solution, ...sweeps } = lineUpdate(operator, axis);
  return lineKernel('relax lines', {
    axis,
    steps: triple((a) => (a === axis ? 1 : 2)),
    ...sweeps,
    stores: [[relaxed, f`${potential} + ${solution}`]],
  });
});

/** Lines in two colours, or four in 3D. The first line of unknowns has the first colour, or the last. */
export function zebra(axis: number, firstLine: 'first' | 'last' = 'first'): Smoother {
  const [a, b] = [0, 1, 2].filter((other) => other !== axis);
  const [nextA, nextB] = [stepped(ORIGIN, a, 1), stepped(ORIGIN, b, 1)];
  const colours = [ORIGIN, plus(nextA, nextB), nextA, nextB];
  if (firstLine === 'last') colours.reverse();
  return (system) => inPlace(system, colouredLines(system.operator, axis), rangesFrom(system, colours));
}

/** Several smoothers that count as one step. */
export function inTurn(smoothers: readonly Smoother[]): Smoother {
  return (system) => sequence(smoothers.map((smoother) => smoother(system)));
}

/** Zebra lines along each axis in turn, which smooth whichever axis is coupled most strongly. */
export const alternatingLines: Smoother = (system) => {
  const { directions, cells } = system.store.grid;
  return inTurn(directions.filter((axis) => cells[axis] > 1).map((axis) => zebra(axis)))(system);
};

function rangesFrom({ unknowns: { start, end } }: System, colours: readonly Triple[]): Range[] {
  return colours
    .map((colour) => ({ start: plus(start, colour), end }))
    .filter((range) => range.start.every((index, axis) => index < end[axis]));
}

function inPlace(system: System, kernel: Kernel, ranges: readonly Range[]): Step {
  const { store } = system;
  const values = store.of(potential);
  const fillGhosts = system.ghostFilling(values);
  return sequence(ranges.flatMap((range) => [store.bind(kernel, range, [[relaxed, values]]), fillGhosts]));
}
