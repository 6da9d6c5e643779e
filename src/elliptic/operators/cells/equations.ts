/** Cell-centred finite volumes of second order, for any problem: what each cell gains adds up to zero. */
import { forEachCell } from '../../../grid/grid.js';
import { forEachFace, SIDES } from '../../../grid/sides.js';
import type { EllipticProblem } from '../../problem.js';
import { axisKinds } from '../stencil.js';
import { addConvection, extrapolatedFlow } from './convection.js';
import { addInflow, addRise } from './diffusion.js';
import { CellDomain } from './domain.js';
import { CellRows } from './rows.js';
import { Ties, type Tie } from './ties.js';

export interface CellEquations {
  readonly domain: CellDomain;
  /** Between nearest neighbours, for multigrid to solve. */
  readonly compact: CellRows;
  /** With a velocity, the rest: an `Extrapolation` for each axis. */
  readonly extrapolations?: readonly { readonly flow: Float64Array; readonly rises: readonly CellRows[] }[];
  /** The largest diffusivity along an axis over the smallest. */
  readonly contrast: number;
}

export function cellEquations(problem: EllipticProblem): CellEquations {
  const { grid, source, velocity } = problem;
  const domain = new CellDomain(problem);
  const ties = new Ties(problem, domain);
  const compact = new CellRows(grid);
  const extrapolations =
    velocity &&
    grid.directions.map(() => ({
      flow: new Float64Array(grid.size),
      rises: [new CellRows(grid), new CellRows(grid)],
    }));
  const addGain = (tie: Tie | undefined): void => {
    if (!tie) return;
    const { slot, side, neighbour = slot } = tie;
    addInflow(compact.of(slot), ties, tie);
    if (!extrapolations) return;
    addConvection(compact, ties, tie);
    if (!side) return;
    const { flow, rises } = extrapolations[side.axis];
    flow[Math.max(slot, neighbour)] += side.outward * extrapolatedFlow(tie);
    addRise(rises[Number(side.outward > 0)].of(slot), ties, tie, 1);
  };

  const kinds = axisKinds(grid);
  const sides = SIDES.filter(({ axis }) => axis < grid.dimension && kinds[axis] !== 'flat');
  forEachCell(grid.range(), (cell) => {
    const slot = grid.index(cell);
    if (domain.volumes[slot] === 0) return;
    if (source) compact.of(slot).addKnown(domain.volumes[slot] * source(domain.pointIn(cell)));
    for (const side of sides) addGain(ties.at(slot, side));
  });
  for (const tie of ties.toWalls) if (!tie.side) addGain(tie);
  // The two ends of a periodic axis are one face, and each has the flow out of its own cell.
  extrapolations?.forEach(({ flow }, axis) => {
    if (!grid.axes[axis].periodic) return;
    const toLast = grid.cells[axis] * grid.strides[axis];
    forEachFace(grid, SIDES[2 * axis], (face) => {
      const first = grid.index(face);
      flow[first] = flow[first + toLast] += flow[first];
    });
  });
  return { domain, compact, extrapolations, contrast: ties.contrast };
}
