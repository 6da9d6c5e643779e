/** What measures know of a problem without its flow. Each part is worked out when first asked for, and serves all steps. */
import { obstacleLoads, type Load } from '../flow/loads.js';
import type { FlowProblem } from '../flow/problem.js';
import type { Grid, Range } from '../grid/grid.js';
import { FitPlans } from './bodies/fits.js';
import { Boundary } from './boundary.js';
import { CurvedGeometry } from './curvilinear.js';
import { Fluid } from './fluid.js';
import { ScalarBounds } from './scalar-bounds.js';
import { Staggering } from './variables.js';
import { Volumes } from './volumes.js';
import { ModelledWalls } from './walls/modelled.js';
import { surfaceNamed, type Surface } from './walls/surface.js';

export class Geometry {
  readonly grid: Grid;
  readonly fluid: Fluid;
  readonly boundary: Boundary;
  readonly staggering: Staggering;
  readonly scalarBounds: ScalarBounds;
  /** Undefined without obstacles. */
  readonly fitPlans: FitPlans | undefined;
  private madePlain: Geometry | undefined;
  private madeVolumes: Volumes | undefined;
  private madeCurved: CurvedGeometry | undefined;
  private madeLoads: Load[] | undefined;
  private madeWalls: ModelledWalls | undefined;
  private readonly surfaces = new Map<string, Surface>();

  /** It keeps tables only for the cells of `block`. `bytesForFits` is the memory that may go to making later fits cheap. */
  constructor(
    readonly problem: FlowProblem,
    readonly block: Range = problem.grid.range(),
    bytesForFits = 0,
  ) {
    this.grid = problem.grid;
    this.fluid = new Fluid(problem);
    this.boundary = new Boundary(problem);
    this.staggering = new Staggering(this.grid);
    this.scalarBounds = new ScalarBounds(problem);
    const { bodies } = this.fluid;
    this.fitPlans = bodies && new FitPlans(this.grid, bodies, this.boundary, bytesForFits);
  }

  get withoutObstacles(): Geometry {
    if (!this.fluid.bodies) return this;
    return (this.madePlain ??= new Geometry({ ...this.problem, obstacles: undefined }, this.block));
  }

  get volumes(): Volumes {
    return (this.madeVolumes ??= new Volumes(this.grid, this.fluid.bodies, this.block));
  }

  get curved(): CurvedGeometry {
    return (this.madeCurved ??= new CurvedGeometry(this.grid, this.block, this.staggering, this.boundary));
  }

  get loads(): readonly Load[] {
    return (this.madeLoads ??= obstacleLoads(this.problem));
  }

  /** Of a turbulent flow. */
  get modelledWalls(): ModelledWalls {
    return (this.madeWalls ??= new ModelledWalls(this.problem));
  }

  /** Of a patch or an obstacle. */
  surface(name: string): Surface {
    if (!this.surfaces.has(name)) this.surfaces.set(name, surfaceNamed(this, name));
    return this.surfaces.get(name)!;
  }
}
