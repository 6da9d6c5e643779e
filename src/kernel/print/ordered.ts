/** Prints an ordered kernel: plain nested loops, in which all lanes of a vector hold the same point. */
import type { OrderedKernel } from '../kernel.js';
import type { Block } from './block.js';
import { Cursor } from './cursor.js';
import type { Integer } from './dialect.js';
import { openFrame } from './frame.js';
import { printRecurrence, tapedValues } from './lines.js';

/** Gives the number of scratch slots that the kernel uses. */
export function printOrdered(top: Block, kernel: OrderedKernel): number {
  const frame = openFrame(top, kernel);
  const { axis: along, order } = kernel;

  const nest = (block: Block, axis: number, counters: Integer[]): void => {
    if (axis < 0) {
      if (along === undefined) new Cursor(frame, block, counters).store(kernel.stores);
      else
        printRecurrence(
          block,
          kernel,
          frame.counts[along],
          (body, point) => new Cursor(frame, body, counters.with(along, point)),
        );
    } else if (axis === along) {
      nest(block, axis - 1, counters);
    } else {
      block.loop(0, frame.counts[axis], 1, (body, step) => {
        const fromEnd = (): Integer =>
          body.hold(body.integer(body.integer(frame.counts[axis], '-', 1), '-', step));
        nest(body, axis - 1, counters.with(axis, order === 'ascending' ? step : fromEnd()));
      });
    }
  };
  nest(top, 2, [0, 0, 0]);
  return tapedValues(kernel).length;
}
