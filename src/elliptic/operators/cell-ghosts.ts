/** The boundary conditions of an elliptic problem, as ghost rules. */
import { GhostRules } from '../../grid/ghosts.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import { faceNumber, SIDES, type Side } from '../../grid/sides.js';
import { SparseField } from '../../grid/sparse-field.js';
import { triple, type Triple } from '../../grid/vector.js';

/** Whether φ is fixed on a face of a side, given by its number. If not, nothing flows through it. */
export type IsFixed = (side: Side, face: number) => boolean;

/**
 * One layer of ghosts, with edges and corners. Each follows a cell of the domain, so one list serves for all.
 * `weights` is the field `ghostWeight`. `valueOn` gives φ on the fixed faces, and `riseOn` the step to the ghost on the others.
 */
export function ghostsOf(
  grid: Grid,
  isFixed: IsFixed,
  valueOn: (side: Side, face: number) => number = () => 0,
  riseOn: (side: Side, face: number) => number = () => 0,
): { readonly rules: GhostRules; readonly weights: SparseField } {
  const { axes, cells, dimension } = grid;
  const rules = new GhostRules();
  const behindWalls = { slots: [] as number[], weights: [] as number[] };
  const [x, y, z] = cells.map((count, a) => followedCells(count, axes[a]?.periodic));
  for (const { axis, outward } of SIDES.slice(0, 2 * dimension)) {
    const layer = outward < 0 ? -1 : cells[axis];
    const start = triple((a) => (a === axis ? layer : a < axis ? -1 : 0));
    const end = triple((a) => (a === axis ? layer + 1 : cells[a] + Number(a < axis)));
    forEachCell({ start, end }, (ghost) => {
      const inner: Triple = [x[ghost[0] + 1], y[ghost[1] + 1], z[ghost[2] + 1]];
      let weight = 1;
      let offset = 0;
      for (let a = 0; a <= axis; a++) {
        if (axes[a].periodic || ghost[a] === inner[a]) continue;
        const side = SIDES[2 * a + Number(ghost[a] > 0)];
        const face = faceNumber(grid, side, inner);
        if (isFixed(side, face)) {
          weight = -weight;
          offset = 2 * valueOn(side, face) - offset;
        } else offset += riseOn(side, face);
      }
      const slot = grid.index(ghost);
      // A ghost that bears no flux is a plain copy too.
      if (weight === 1 && offset === 0) rules.addImage(slot, grid.index(inner));
      else rules.add(slot, grid.index(inner), weight, offset);
      if (axes[axis].periodic) return;
      behindWalls.slots.push(slot);
      behindWalls.weights.push(weight);
    });
  }
  return {
    rules,
    // Made on request, since few callers want it.
    get weights() {
      const field = new SparseField(grid, 'f32');
      behindWalls.slots.forEach((slot, n) => field.set(slot, behindWalls.weights[n]));
      return field;
    },
  };
}

/** For each index along an axis from −1 on, that of the cell which it follows: its periodic image, or the nearest. */
function followedCells(count: number, isPeriodic: boolean): Int32Array {
  const cells = new Int32Array(count + 2).map((_, n) => n - 1);
  cells[0] = isPeriodic ? count - 1 : 0;
  cells[count + 1] = isPeriodic ? 0 : count - 1;
  return cells;
}
