/** Holds the mean velocity along a periodic axis, by a uniform acceleration that is an unknown of its own. */
import { triple } from '../grid/vector.js';
import type { Launch } from '../kernel/backend.js';
import { f } from '../kernel/formula.js';
import { pointKernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { parameter } from '../kernel/variables.js';
import type { Discretisation } from './discretisation.js';
import { flowEquations, type FlowModel } from './equations.js';
import { drivingAcceleration, flux, momentumResidual } from './fields.js';

const speedUp = parameter('speed up');

const kernelsFor = memoised((model: FlowModel, axis: number) => {
  const equations = flowEquations(model);
  const area = f`${equations.isUnknown(axis)} * ${equations.metrics.faceArea(axis)}`;
  const sums = (name: string, ...values: (typeof area)[]) =>
    pointKernel(name, { totals: values.map((of) => ({ kind: 'sum', of })) });
  return {
    force: sums(
      'net force',
      f`${area} * ${momentumResidual[axis]}`,
      f`${area} * ${equations.metrics.extent(axis, axis)}`,
    ),
    flow: sums('flow rate', flux[axis], area),
    shift: pointKernel('speed up', { stores: [[flux[axis], f`${flux[axis]} + ${speedUp} * ${area}`]] }),
  };
});

/** The flow rate through the periodic seam is the same on all grids, so each can hold it by itself. */
export class BulkForcing {
  private readonly force: Launch;
  private readonly flow: Launch;
  private readonly shift: Launch;

  constructor(
    private readonly level: Discretisation,
    readonly axis: number,
    private readonly bulkVelocity: number,
  ) {
    const { store, grid, equations } = level;
    const kernels = kernelsFor(equations.model, axis);
    this.force = store.bind(kernels.force, grid.range());
    this.shift = store.bind(kernels.shift, grid.range());
    this.flow = store.bind(kernels.flow, {
      start: [0, 0, 0],
      end: triple((a) => (a === axis ? 1 : grid.cells[a])),
    });
  }

  /** The wanted mean velocity less the actual one. */
  async shortfall(): Promise<number> {
    const [flowRate, area] = await this.flow.totals();
    return this.bulkVelocity - flowRate / area;
  }

  /** Shifts the velocity to the wanted mean, and sets the acceleration that leaves no net force. */
  async enforce(): Promise<void> {
    const { store, fillGhosts, computeResidual } = this.level;
    store.set(speedUp, await this.shortfall());
    this.shift.run();
    fillGhosts.run();
    computeResidual.run();
    const [force, volume] = await this.force.totals();
    const [acceleration] = await store.of(drivingAcceleration[this.axis]).read();
    store.set(drivingAcceleration[this.axis], acceleration - force / volume);
  }
}
