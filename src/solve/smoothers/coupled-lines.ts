/**
 * Symmetric coupled alternating lines (SCAL; Oosterlee & Wesseling 1992).
 *
 * For a line of cells, it solves for the corrections to all their pressures and to the fluxes through all their
 * faces at once, which leaves those cells free of divergence. Lines go in zebra order, so that those of one
 * colour share no face, and along each axis in turn.
 */
import type { Discretisation } from '../../flow/discretisation.js';
import { flowEquations, type FlowModel } from '../../flow/equations.js';
import { flux, massResidual, momentumResidual, perAxis, pressure } from '../../flow/fields.js';
import { triple, type Triple } from '../../grid/vector.js';
import { hasNeighbours, inside } from '../../grid/metrics.js';
import { sum } from '../../kernel/arithmetic.js';
import type { Step } from '../../kernel/backend.js';
import { blockTridiagonal, type BlockRow } from '../../kernel/block-tridiagonal.js';
import type { Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { lineKernel, pointKernel, type Assignment, type Kernel } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { sequence } from '../../kernel/vectors.js';
import { addedDiagonal, damping } from './damping.js';

/**
 * The momentum equations along the lines, each divided by its diagonal:
 * δflux − before · δflux[−1] − after · δflux[+1] + mobility · (δp − δp[−1]) = mobility · residual.
 * All three are zero on a face whose flux is prescribed, which therefore stays as it is.
 */
const mobility = perAxis('mobility', 'f32');
const before = perAxis('before', 'f32');
const after = perAxis('after', 'f32');

/** A trace of compressibility fixes the pressure level of a line that is closed on all sides. */
const COMPRESSIBILITY = 1e-10;

const assembleKernel = memoised((model: FlowModel, along: number): Kernel => {
  const equations = flowEquations(model);
  const stores = equations.directions.flatMap((axis): Assignment[] => {
    const { couplings, diagonal: undamped } = equations.linearMomentum(axis);
    const diagonal = f`${undamped} + ${addedDiagonal(equations, axis)}`;
    const inverse = f`${equations.isUnknown(axis)} * ${diagonal} > 0 ? 1 / ${diagonal} : 0`;
    return [
      [mobility[axis], inverse],
      [before[axis], f`${inverse} * ${couplings[along].before}`],
      [after[axis], f`${inverse} * ${couplings[along].after}`],
    ];
  });
  return pointKernel('assemble lines', { stores });
});

const solveKernel = memoised((directions: readonly number[], along: number): Kernel => {
  // A cell's unknowns: its low face along the line, both faces on each other axis, and its pressure.
  const faces = [
    { axis: along, high: 0 },
    ...directions.filter((axis) => axis !== along).flatMap((axis) => [0, 1].map((high) => ({ axis, high }))),
  ];
  const P = faces.length;
  const onFace = (values: Expr[], n: number): Expr =>
    values[faces[n].axis].shift(faces[n].axis, faces[n].high);
  const outward = (n: number): Expr => f`${2 * faces[n].high - 1} * ${hasNeighbours[faces[n].axis]}`;

  const momentum = faces.map((_, n): BlockRow => {
    const push = f`${onFace(mobility, n)} * ${outward(n)}`;
    return {
      lower: { [n]: f`-${onFace(before, n)}`, [P]: n === 0 ? push : 0 },
      diagonal: { [n]: 1, [P]: f`-${push}` },
      upper: { [n]: f`-${onFace(after, n)}` },
      rhs: f`${onFace(mobility, n)} * ${onFace(momentumResidual, n)}`,
    };
  });

  // A line ends in a ghost cell if an outlet lies there. That cell's pressure stays as it is.
  const mobilities = f`${mobility[along].next(along)} + ${sum(faces, (_, n) => onFace(mobility, n))}`;
  const continuity: BlockRow = {
    lower: {},
    diagonal: [
      ...faces.map((_, n) => f`${inside[along]} * ${outward(n)}`),
      f`${mobilities} > 0 ? ${COMPRESSIBILITY} * ${mobilities} : 1`,
    ],
    upper: [f`${inside[along]} * ${hasNeighbours[along]}`],
    rhs: f`${mobilities} > 0 ? ${massResidual} : 0`,
  };

  const { forward, backward, solution } = blockTridiagonal([...momentum, continuity]);
  const unknowns = [...faces.map((_, n) => onFace(flux, n)), pressure];
  return lineKernel('solve lines', {
    axis: along,
    steps: triple((axis) => (axis === along ? 1 : 2)),
    forward,
    backward,
    stores: unknowns.map((unknown, n) => [
      unknown,
      f`${unknown} + ${n === P ? damping.pressureStep : damping.fluxStep} * ${solution[n]}`,
    ]),
  });
});

/** The first cells of the lattices of every second line that make up a colour: a chequerboard in 3D. */
function firstCells(directions: readonly number[], along: number, colour: number): Triple[] {
  const [a, b] = directions.filter((axis) => axis !== along);
  return (b === undefined ? [0] : [0, 1]).map((layer) =>
    triple((axis) => (axis === a ? (colour + layer) % 2 : axis === b ? layer : 0)),
  );
}

export function coupledLines(level: Discretisation): Step {
  const { store, grid, unknowns, equations } = level;
  const { directions } = grid;
  return sequence(
    directions.flatMap((along) => {
      const end = triple((axis) => (axis === along ? unknowns.end[axis] : grid.cells[axis]));
      const relax = (colour: number): Step[] => [
        along === 0 && colour === 0 ? level.residualForFirstPass : level.residualForLaterPasses,
        ...firstCells(directions, along, colour).map((start) =>
          store.bind(solveKernel(directions, along), { start, end }),
        ),
        level.fillGhosts,
      ];
      return [store.bind(assembleKernel(equations.model, along), unknowns), ...relax(0), ...relax(1)];
    }),
  );
}
