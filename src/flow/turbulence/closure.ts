/** Works out the eddy viscosity on one grid, and all else that the equations take from the turbulence model. */
import type { Range } from '../../grid/grid.js';
import { boundarySides, type Side } from '../../grid/sides.js';
import { SparseField } from '../../grid/sparse-field.js';
import type { Binding, GridStore } from '../../grid/store.js';
import { triple } from '../../grid/vector.js';
import type { Step } from '../../kernel/backend.js';
import type { Expr } from '../../kernel/expression.js';
import type { Kernel } from '../../kernel/kernel.js';
import { sequence } from '../../kernel/vectors.js';
import { GhostFilling } from '../boundary/filling.js';
import { scalarRules } from '../boundary/rules.js';
import type { FlowEquations } from '../equations.js';
import type { TurbulentFields } from '../problem.js';
import { closureKernels, innerViscosity } from './closure-kernels.js';
import type { TurbulentDomain } from './domain.js';
import { dynamicLength } from './dynamic.js';
import * as fields from './fields.js';
import { epsilon, k } from './k-epsilon.js';
import { spreadFromWalls } from './spreading.js';
import { scalarLaw } from './wall-law.js';
import { loadWalls } from './walls.js';

export interface ClosureContext {
  readonly store: GridStore;
  readonly equations: FlowEquations;
  /** On a curvilinear grid, fills the velocity vectors. */
  readonly findVelocities: Step;
  /** Of each scalar. */
  readonly fillings: readonly Step[];
  /** All cells that a solid may touch. */
  readonly nearSolids: Range;
}

export class Closure {
  /** Everything, from the flow and the scalars as they are. */
  readonly update: Step;
  /** Of k-ε: whatever follows from a change to k alone, or to ε alone, once its ghosts are filled. */
  readonly follow?: Record<'k' | 'epsilon', Step>;
  /** Of k-ε: imposes ε in the cells at walls. */
  readonly fixAtWalls: Step;
  /** Of the dynamic model: its coefficient, which then holds for a whole time step. */
  readonly beginStep: Step;

  constructor(
    private readonly context: ClosureContext,
    private readonly domain: TurbulentDomain,
  ) {
    const { store, equations, findVelocities, fillings } = context;
    const { grid } = store;
    const kernels = closureKernels(equations.model);
    const { model, constants } = domain.settings;
    this.load();

    const everywhere = (kernel: Kernel): Step => store.bind(kernel, grid.range());
    const withGhosts: Range = {
      start: triple((a) => -Number(a < grid.dimension)),
      end: triple((a) => grid.cells[a] + Number(a < grid.dimension)),
    };
    const { start, end } = context.nearSolids;
    const facesNearSolids: Range = { start, end: triple((a) => Math.min(end[a] + 1, withGhosts.end[a])) };
    const boundaries = sequence(boundarySides(grid).map((side) => this.behind(side, kernels.boundary(side))));
    const wallFunctions = sequence([
      boundaries,
      ...(kernels.obstacles ? [store.bind(kernels.obstacles, facesNearSolids)] : []),
    ]);
    const strain = sequence([findVelocities, everywhere(kernels.strain)]);
    const transposed = sequence([
      everywhere(kernels.transposed),
      ...grid.directions.map((c) => this.imagesOf(fields.transposedStress[c])),
    ]);

    this.fixAtWalls = kernels.wallEpsilon ? this.atWalls(kernels.wallEpsilon) : sequence([]);
    if (model === 'k-epsilon') {
      const values = store.bind(kernels.viscosity, withGhosts);
      this.follow = {
        k: sequence([this.fixAtWalls, fillings.at(-1)!, values, wallFunctions]),
        epsilon: sequence([store.bind(kernels.afterEpsilon!, withGhosts), boundaries]),
      };
      this.update = sequence([values, wallFunctions, strain, this.atWalls(kernels.wall), transposed]);
    } else {
      this.update = sequence([
        strain,
        this.atWalls(kernels.wall),
        this.imagesOf(fields.frictionVelocity),
        ...(model === 'smagorinsky' && constants.vanDriest > 0
          ? [this.atWalls(kernels.friction), spreadFromWalls(store, domain)]
          : []),
        everywhere(kernels.viscosity),
        this.imagesOf(fields.eddyViscosity),
        wallFunctions,
        transposed,
      ]);
    }
    this.beginStep = sequence(
      model === 'dynamic-smagorinsky' && domain.isFinest
        ? [findVelocities, dynamicLength(store, equations.model.grid, (each) => this.imagesOf(each))]
        : [],
    );
  }

  /** As the last `update` left them. */
  async read(): Promise<TurbulentFields> {
    const { store, equations } = this.context;
    const { turbulence, grid } = equations.model;
    const read = (variable: Expr): Promise<Float64Array> => store.hostCopy(variable);
    return {
      eddyViscosity: await read(fields.eddyViscosity),
      frictionVelocity: await read(fields.frictionVelocity),
      dragFactors: grid.hasSolids
        ? await Promise.all(equations.directions.map((a) => read(fields.dragFactor[a])))
        : undefined,
      ...(turbulence === 'k-epsilon' && { k: await read(k), epsilon: await read(epsilon) }),
    };
  }

  private load(): void {
    const { store, equations } = this.context;
    const { settings, pieces, lengths, nearestWall, prandtls } = this.domain;
    for (const [name, variable] of Object.entries(fields.constants))
      store.set(variable, settings.constants[name as keyof typeof fields.constants]);
    store.set(fields.givenC3, settings.C3 ?? -1);
    store.set(fields.shearEddyViscosity, settings.shearEddyViscosity ?? 0);
    const { k = 1, epsilon = 0 } = settings.ambient ?? {};
    store.set(fields.upkeep.k, epsilon);
    store.set(fields.upkeep.epsilon, (settings.constants.C2 * epsilon ** 2) / k);
    loadWalls(store, pieces, equations.model.grid.hasSolids, settings);
    if (lengths) store.writeHeld(fields.lengthSquared, lengths.map((length) => length ** 2).values);
    if (nearestWall) store.writeHeld(fields.wallDistance, nearestWall.distances.values);
    else if (settings.model === 'smagorinsky')
      store.load(fields.wallDistance, new SparseField(store.grid, 'f32', Infinity));
    equations.scalars.forEach(({ fields: { wallLaw } }, n) => {
      const { offset, edge } = scalarLaw(prandtls[n], settings.constants);
      store.set(wallLaw.offset, offset);
      store.set(wallLaw.edge, edge);
    });
  }

  /** A layer across a side. Along periodic axes it may take in the images. */
  private layer({ axis }: Side, index: number, withImages: boolean): Range {
    const { axes, cells } = this.context.store.grid;
    const reach = (a: number): number => Number(withImages && (axes[a]?.periodic ?? false));
    return {
      start: triple((a) => (a === axis ? index : -reach(a))),
      end: triple((a) => (a === axis ? index + 1 : cells[a] + reach(a))),
    };
  }

  private behind(side: Side, kernel: Kernel): Step {
    const { store } = this.context;
    const inner: Binding = [innerViscosity, store.of(fields.eddyViscosity)];
    return store.bind(kernel, this.layer(side, side.outward < 0 ? -1 : store.grid.cells[side.axis], true), [
      inner,
    ]);
  }

  /** Over all cells at walls, and some more. Cells in corners are visited twice. */
  private atWalls(kernel: Kernel): Step {
    const { store, equations, nearSolids } = this.context;
    const { grid } = store;
    const ranges = boundarySides(grid)
      .filter((side) => this.domain.pieces.some((piece) => piece.side === side))
      .map((side) => this.layer(side, side.outward < 0 ? 0 : grid.cells[side.axis] - 1, false));
    const inCells = { ...nearSolids, end: triple((a) => Math.min(nearSolids.end[a], grid.cells[a])) };
    return sequence(
      [...ranges, ...(equations.model.grid.hasSolids ? [inCells] : [])].map((range) =>
        store.bind(kernel, range),
      ),
    );
  }

  private imagesOf(value: Expr): Step {
    const { store } = this.context;
    return new GhostFilling(store, [value], (ghosts) => scalarRules(store.grid, ghosts, 0), []);
  }
}
