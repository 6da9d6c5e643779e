/**
 * Prints a point kernel: vectors run along x, through rows that are grouped into work items.
 *
 * Work that does not change from point to point leaves the inner loop. What varies with x alone is tabulated
 * in scratch memory first, and what does not vary with x is computed once per row.
 */
import { largestParts } from '../expression.js';
import type { PointKernel, Total } from '../kernel.js';
import type { Block } from './block.js';
import { ARGUMENTS, ENTRIES_PER_ITEM, isList, ROWS_PER_ITEM } from './convention.js';
import { Cursor } from './cursor.js';
import type { Dialect, Integer, Place } from './dialect.js';
import { openFrame, type Frame } from './frame.js';

const ALONG_X = 0b1;

/** Gives the number of scratch slots that the kernel uses. */
export function printPoints(top: Block, kernel: PointKernel): number {
  const { dialect } = top;
  const { frame, first, last } = shareOf(top, kernel);
  const [columns, rowsPerPlane, planes] = frame.counts;
  const roots = [...kernel.stores.map(([, value]) => value), ...kernel.totals.map(({ of }) => of)];
  const perColumn = largestParts(roots, ({ varies }) => varies === ALONG_X).filter(
    ({ node }) => node.kind === 'apply',
  );
  const perRow = largestParts(roots, ({ varies }) => !(varies & ALONG_X));
  const perLaunch = largestParts(roots, ({ varies }) => varies === 0);

  // Scratch holds, for each vector of columns, the tabulated values and then the running totals.
  const slots = perColumn.length + kernel.totals.length;
  const slot = (column: string, number: number): Place => {
    return { array: 'scratch', type: 'f64', index: top.advanced(number * dialect.lanes, slots, column) };
  };
  const totalSlot = (column: string, number: number): Place => slot(column, perColumn.length + number);
  const eachVector = (
    block: Block,
    row: string[],
    fill: (body: Block, cursor: Cursor, column: string) => void,
  ): void =>
    block.loop(0, columns, dialect.lanes, (body, column) => {
      const lanes = { axis: 0, remaining: body.integer(columns, '-', column) };
      fill(body, new Cursor(frame, body, [column, ...row], lanes), column);
    });

  perLaunch.forEach((value) => new Cursor(frame, top).value(value));
  if (perColumn.length > 0) {
    eachVector(top, [], (body, cursor, column) => {
      perColumn.forEach((value, n) => {
        body.statements.push(dialect.storeVector(slot(column, n), cursor.value(value)));
      });
    });
  }
  if (kernel.totals.length > 0) top.statements.push(dialect.defineArray('totals', 'f64', ARGUMENTS.totals));

  top.loop(first, last, 1, (item, itemNumber) => {
    kernel.totals.forEach(({ kind }, n) => {
      eachVector(item, [], (body, _cursor, column) => {
        body.statements.push(dialect.storeVector(totalSlot(column, n), neutral(dialect, kind)));
      });
    });

    const firstRow = item.integer(itemNumber, '*', ROWS_PER_ITEM);
    const allRows = item.integer(rowsPerPlane, '*', planes);
    const endRow = item.hold(dialect.integer('min', item.integer(firstRow, '+', ROWS_PER_ITEM), allRows));
    item.loop(firstRow, endRow, 1, (row, rowNumber) => {
      const jk = (['%', '/'] as const).map((part) =>
        row.hold(dialect.integer(part, rowNumber, rowsPerPlane)),
      );
      const rowCursor = new Cursor(frame, row, [undefined, ...jk]);
      perRow.forEach((value) => rowCursor.value(value));

      eachVector(row, jk, (body, cursor, column) => {
        perColumn.forEach((value, n) => body.define(value, dialect.loadVector(slot(column, n))));
        kernel.totals.forEach(({ kind, of }, n) => {
          const place = totalSlot(column, n);
          const total = accumulate(dialect, kind, dialect.loadVector(place), cursor.value(of));
          body.statements.push(dialect.storeVector(place, total));
        });
        cursor.store(kernel.stores);
      });
    });

    // Columns are combined one by one, so the order of a sum is the same for every vector width.
    const totals = kernel.totals.map(({ kind }) => item.defineVector(neutral(dialect, kind)));
    if (totals.length === 0) return;
    item.loop(0, columns, 1, (body, column) => {
      const lane = body.hold(dialect.integer('%', column, dialect.lanes));
      kernel.totals.forEach(({ kind }, n) => {
        const place = totalSlot(dialect.integer('-', column, lane), n);
        const entry = dialect.loadBroadcast({ ...place, index: body.integer(place.index, '+', lane) });
        body.statements.push(
          dialect.assignVector(totals[n], accumulate(dialect, kind, dialect.read(totals[n]), entry)),
        );
      });
    });
    totals.forEach((total, n) => {
      const index = item.advanced(n, totals.length, itemNumber);
      item.statements.push(
        dialect.storeLane({ array: 'totals', type: 'f64', index }, dialect.read(total), 0),
      );
    });
  });
  return slots;
}

/** What one call does: some groups of rows. The items of a list narrow its one row instead. */
function shareOf(top: Block, kernel: PointKernel): { frame: Frame; first: Integer; last: Integer } {
  const frame = openFrame(top, kernel);
  const [first, last] = [top.dialect.read('first'), top.dialect.read('last')];
  if (!isList(kernel)) return { frame, first, last };
  const from = top.integer(first, '*', ENTRIES_PER_ITEM);
  const to = top.integer(top.integer(last, '*', ENTRIES_PER_ITEM), 'min', frame.counts[0]);
  const starts = frame.starts.with(0, top.hold(top.advanced(frame.starts[0], kernel.steps[0], from)));
  const counts = [top.hold(top.integer(to, '-', from)), 1, 1];
  return { frame: { ...frame, starts, counts }, first: 0, last: 1 };
}

export function neutral(dialect: Dialect, kind: Total['kind']): string {
  return dialect.constant(kind === 'sum' ? 0 : -Infinity);
}

export function accumulate(dialect: Dialect, kind: Total['kind'], total: string, value: string): string {
  return kind === 'sum'
    ? dialect.apply('add', [total, value])
    : dialect.apply('ifLess', [total, value, value, total]);
}
