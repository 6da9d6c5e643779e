/** Holds the mean velocity along a periodic axis, by a uniform acceleration that is an unknown of its own. */
import { forEachCell } from '../grid/grid.js';
import type { Share } from '../grid/partition/backend.js';
import { hasPassage } from '../grid/solids/periodic.js';
import { dot, norm, ORIGIN, triple, unit } from '../grid/vector.js';
import type { Launch } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel, type Kernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { parameter } from '../kernel/variables.js';
import type { SideValues } from './boundary/values.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import type { Discretisation } from './discretisation.js';
import { flowEquations, type FlowModel } from './equations.js';
import { drivingAcceleration, flux, momentumResidual } from './fields.js';
import { vectorAt } from '../grid/functions.js';
import type { FlowProblem } from './problem.js';

export interface HeldFlow {
  readonly axis: number;
  /** The volume flow through the periodic seam is the mean velocity times this. */
  readonly section: number;
  readonly velocity: number;
  /** If not, nothing rubs on the fluid. Any mean velocity would then be steady, and the initial one is kept. */
  readonly isDriven: boolean;
}

/** The periodic axes along which fluid can travel for ever. */
export function passableAxes(problem: FlowProblem): number[] {
  const { grid } = problem;
  const solids = solidsOf(problem);
  return grid.directions.filter(
    (axis) =>
      grid.axes[axis].periodic && norm(grid.period(axis)) > 0 && (!solids || hasPassage(grid, solids, axis)),
  );
}

export function heldFlows(
  problem: FlowProblem,
  sides: readonly SideValues[],
  isUnsteady: boolean,
  { own, crew }: Share,
): HeldFlow[] {
  const { grid, bulkVelocity, initial } = problem;
  const solids = solidsOf(problem);
  const isFrictionless =
    !isUnsteady &&
    !solids &&
    !problem.momentumTerm &&
    !grid.mapping &&
    sides.every(({ slip, open }) => slip.every(Boolean) && !open.some(Boolean));
  return (bulkVelocity || isFrictionless ? passableAxes(problem) : []).map((axis) => {
    const direction = unit(grid.period(axis));
    let [volume, momentum] = [0, 0];
    forEachCell(own, (cell) => {
      const fluid = grid.volume(cell) * (solids?.fluidShare.at(grid.index(cell)) ?? 1);
      volume += fluid;
      momentum +=
        fluid * dot(initial?.velocity ? vectorAt(initial.velocity, grid.position(cell)) : ORIGIN, direction);
    });
    [volume, momentum] = crew.sums([volume, momentum]);
    const velocity = bulkVelocity ? dot(vectorAt(bulkVelocity, ORIGIN), direction) : momentum / volume;
    return {
      axis,
      section: volume / norm(grid.period(axis)),
      velocity,
      isDriven: bulkVelocity !== undefined,
    };
  });
}

/** Around obstacles the pressure takes up part of the net force, and a full step would overshoot. */
const FORCE_STEP = 0.5;

const addedFlow = parameter('added flow');

const kernelsFor = memoised((model: FlowModel, axis: number) => {
  const equations = flowEquations(model);
  const { metrics } = equations;
  // Flux is added in this pattern, which is free of divergence away from solids.
  const pattern = f`${equations.isUnknown(axis)} * ${metrics.aperture(axis)} * ${metrics.boxArea('centre', axis)}`;
  const sums = (name: string, ...values: Expr[]): Kernel =>
    pointKernel(name, { totals: values.map((of) => ({ kind: 'sum', of })) });
  return {
    force: sums(
      'net force',
      f`${pattern} * ${momentumResidual[axis]}`,
      f`${pattern} * ${equations.drivingForce(axis, axis)}`,
    ),
    flow: sums('flow rate', flux[axis], pattern),
    shift: pointKernel('add flow', { stores: [[flux[axis], f`${flux[axis]} + ${addedFlow} * ${pattern}`]] }),
  };
});

/** The flow through the periodic seam is the same on all grids, so each can hold it by itself. */
export class BulkForcing {
  private readonly force: Launch;
  private readonly flow: Launch;
  private readonly shift: Launch;

  constructor(
    private readonly level: Discretisation,
    public held: HeldFlow,
  ) {
    const { store, grid, equations } = level;
    const kernels = kernelsFor(equations.model, held.axis);
    this.force = store.bind(kernels.force, grid.range());
    this.shift = store.bind(kernels.shift, grid.range());
    this.flow = store.bind(kernels.flow, {
      start: ORIGIN,
      end: triple((a) => (a === held.axis ? 1 : grid.cells[a])),
    });
  }

  /** The wanted mean velocity less the actual one. */
  async shortfall(): Promise<number> {
    const [flowRate] = await this.flow.totals();
    return this.held.velocity - flowRate / this.held.section;
  }

  /** Shifts the velocity to the wanted mean, or `reach` times as far. */
  async meet(reach = 1): Promise<void> {
    const { store, fillGhosts } = this.level;
    const [flowRate, perUnit] = await this.flow.totals();
    store.set(addedFlow, (reach * (this.held.velocity * this.held.section - flowRate)) / perUnit);
    this.shift.run();
    fillGhosts.run();
  }

  /** Meets the mean, and moves the acceleration towards leaving no net force. */
  async enforce(): Promise<void> {
    const { store, computeResidual } = this.level;
    const { axis, isDriven } = this.held;
    await this.meet();
    if (!isDriven) return;
    computeResidual.run();
    const [force, perAcceleration] = await this.force.totals();
    const [acceleration] = await store.of(drivingAcceleration[axis]).read();
    store.set(drivingAcceleration[axis], acceleration - (FORCE_STEP * force) / perAcceleration);
  }
}
