/**
 * How a grid weighs the corrections of several coarser grids, each coarsened along another axis. Cells are coupled
 * most strongly through their largest faces, so the grid coarsened along axis a gets the share Aₐ² / Σ A².
 */
import { CellField } from '../grid/cell-field.js';
import type { Location } from '../grid/grid.js';
import type { GridStore } from '../grid/store.js';
import { stepped } from '../grid/vector.js';
import { sum } from '../kernel/arithmetic.js';
import type { Step } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { field, parameter } from '../kernel/variables.js';

/** The squared areas of a cell's two faces along an axis, over those of all its faces. */
const strength = [0, 1, 2].map((axis) => field(`coupling strength ${axis}`, 'f32'));
/** 1 if the grid that is coarsened along an axis takes part, else 0. */
const takesPart = [0, 1, 2].map((axis) => parameter(`takes part ${axis}`));

export function loadStrengths(store: GridStore): void {
  const { grid } = store;
  const squares = grid.directions.map(
    (axis) =>
      new CellField(
        store.backend,
        grid,
        (cell) => grid.faceArea(cell, axis) ** 2 + grid.faceArea(stepped(cell, axis, 1), axis) ** 2,
      ),
  );
  const total = squares.reduce((sum, square) => sum.map((value, at) => value + square.values[at]));
  squares.forEach((square, axis) =>
    store.writeHeld(strength[axis], square.map((value, at) => value && value / total.values[at]).values),
  );
}

/** The share of the grid that is coarsened along `axis`. A face takes the strengths of both its cells. */
export function shareOf({ grid }: GridStore, axis: number, location: Location): Expr {
  const weight = (a: number): Expr =>
    f`${takesPart[a]} * (${strength[a]} + ${location === 'centre' ? 0 : strength[a].previous(location)})`;
  return f`${weight(axis)} / ${sum(grid.directions, weight)}`;
}

/** Shares the correction among the grids that are coarsened along these axes. */
export function sharingAmong(store: GridStore, axes: readonly number[]): Step {
  return {
    run() {
      for (const axis of store.grid.directions) store.set(takesPart[axis], Number(axes.includes(axis)));
    },
  };
}
