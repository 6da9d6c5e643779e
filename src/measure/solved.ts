/** What measures, result files and pictures ask of a solution, be it a flow or the φ of a scalar problem. */
import type { Grid, Range } from '../grid/grid.js';
import type { WallQuantity } from './definitions.js';
import type { Fluid } from './fluid.js';
import type { Formula } from './formula.js';
import type { Field, Rows } from './lattice.js';
import type { Owners } from './owners.js';
import type { Table } from './profiles.js';
import type { Reading } from './reading.js';
import type { Sense } from './search.js';
import type { Share } from './sharing.js';
import type { SurfaceField } from './walls/on-surface.js';
import type { Element, Surface } from './walls/surface.js';

export interface SolvedFields {
  /** It names the file of the fields. */
  readonly kind: 'flow' | 'phi';
  readonly grid: Grid;
  /** The cells whose rows are to be read here: all, or on several ranks those of this one's `share`. */
  readonly block: Range;
  readonly share?: Share;
  readonly fluid: Fluid;
  readonly boundary: Owners;
  readonly time: number;
  /** Of all fields, the coordinates among them. */
  readonly names: readonly string[];
  readonly scalarNames: readonly string[];
  readonly turbulenceNames: readonly string[];

  named(name: string): Field;
  formula(formula: Formula): Field;
  /** The Cartesian components. None if nothing moves. */
  velocity(): Rows[];
  /** A physical coordinate of the cells' centres, whatever the obstacles. */
  coordinateRows(axis: number): Rows;
  /** By volume, over the fluid. */
  mean(formula: Formula): number;

  /** Of a patch or an obstacle. */
  surface(name: string): Surface;
  onSurface(formula: Formula): SurfaceField;
  extremumOn(surface: Surface, formula: Formula, sense: Sense): Reading;
  /** What enters the fluid per unit time. A scalar is carried and diffuses. */
  volumeInflow(element: Element): number;
  scalarInflow(name: string, surface: Surface): number;
  wallTable(surface: Surface): Table;
  /** Only a flow has stresses. */
  ofStress?(quantity: WallQuantity, surface: Surface): Reading;
}
