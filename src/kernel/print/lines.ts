/**
 * Prints a line kernel: a work item is one vector of neighbouring lines. The sweep up leaves on a tape, in
 * scratch memory, whatever the sweep down needs of its recurrence.
 */
import { inDependencyOrder, largestParts, type Expr } from '../expression.js';
import type { Assignment, LineKernel } from '../kernel.js';
import type { Block } from './block.js';
import { crossAxes } from './convention.js';
import { Cursor } from './cursor.js';
import type { Integer, Place } from './dialect.js';
import { openFrame } from './frame.js';

/** Gives the number of scratch slots that the kernel uses. */
export function printLines(top: Block, kernel: LineKernel): number {
  const { dialect } = top;
  const frame = openFrame(top, kernel);
  const { laneAxis, outerAxis } = crossAxes(kernel);
  const lines = frame.counts[laneAxis];
  const vectors = top.hold(dialect.integer('/', top.integer(lines, '+', dialect.lanes - 1), dialect.lanes));

  top.loop(dialect.read('first'), dialect.read('last'), 1, (item, itemNumber) => {
    const firstLine = item.hold(dialect.integer('*', item.integer(itemNumber, '%', vectors), dialect.lanes));
    const layer = item.hold(dialect.integer('/', itemNumber, vectors));
    const lanes = { axis: laneAxis, remaining: item.hold(dialect.integer('-', lines, firstLine)) };
    printRecurrence(item, kernel, frame.counts[kernel.axis], (body, point) => {
      const counters = [0, 1, 2].map((a) => (a === laneAxis ? firstLine : a === outerAxis ? layer : point));
      return new Cursor(frame, body, counters, lanes);
    });
  });
  return tapedValues(kernel).length;
}

type Recurrence = Pick<LineKernel, 'forward' | 'backward' | 'stores'>;

/** The values that the sweep down needs, and that only the sweep up can know. */
export function tapedValues({ forward, backward, stores }: Recurrence): Expr[] {
  const neededOnWayDown = [...backward, ...stores].map(([, value]) => value);
  const fromWayUp = dependants(neededOnWayDown, forward);
  const fromWayDown = dependants(neededOnWayDown, backward);
  return largestParts(neededOnWayDown, (value) => fromWayUp.has(value) && !fromWayDown.has(value));
}

/** Both sweeps over one vector of lines. */
export function printRecurrence(
  block: Block,
  kernel: Recurrence,
  length: Integer,
  cursorAt: (body: Block, point: Integer) => Cursor,
): void {
  const { dialect } = block;
  const taped = tapedValues(kernel);
  const tape = (point: Integer, slot: number): Place => {
    const index = block.advanced(slot * dialect.lanes, taped.length * dialect.lanes, point);
    return { array: 'scratch', type: 'f64', index };
  };

  sweep(block, length, kernel.forward, (body, point) => {
    const cursor = cursorAt(body, point);
    taped.forEach((value, slot) => {
      body.statements.push(dialect.storeVector(tape(point, slot), cursor.value(value)));
    });
    return kernel.forward.map(([, next]) => cursor.value(next));
  });

  sweep(block, length, kernel.backward, (body, step) => {
    const point = body.hold(dialect.integer('-', body.integer(length, '-', 1), step));
    const cursor = cursorAt(body, point);
    taped.forEach((value, slot) => body.define(value, dialect.loadVector(tape(point, slot))));
    const handedOn = kernel.backward.map(([, next]) => cursor.value(next));
    cursor.store(kernel.stores);
    return handedOn;
  });
}

/** A loop whose body reads the carried values, and gives those for the next step. */
function sweep(
  block: Block,
  length: Integer,
  carries: readonly Assignment<Expr>[],
  fill: (body: Block, step: string) => string[],
): void {
  const { dialect } = block;
  const registers = carries.map(() => block.defineVector(dialect.constant(0)));
  block.loop(0, length, 1, (body, step) => {
    carries.forEach(([carry], n) => body.define(carry, dialect.read(registers[n])));
    fill(body, step).forEach((next, n) => body.statements.push(dialect.assignVector(registers[n], next)));
  });
}

/** The parts of the roots that depend on any of the carried values. */
function dependants(roots: readonly Expr[], carries: readonly Assignment<Expr>[]): Set<Expr> {
  const found = new Set(carries.map(([carry]) => carry));
  for (const expression of inDependencyOrder(roots)) {
    if (expression.operands.some((operand) => found.has(operand))) found.add(expression);
  }
  return found;
}
