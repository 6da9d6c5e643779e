/** The fields that get a picture, and their values on a sheet. */
import { PHI } from '../../measure/definitions.js';
import type { SolvedFields } from '../../measure/solved.js';
import type { MapName } from './colours.js';
import type { Sheet } from './sheet.js';

export interface Quantity {
  /** Differs from all others, even if a scalar is called `speed`. */
  readonly key: string;
  readonly name: string;
  readonly title: string;
  readonly map: MapName;
  /** The share of a picture that may lie beyond each end of its colours. */
  readonly outliers: number;
}

export const SPEED: Quantity = { key: '|u|', name: 'speed', title: 'Speed', map: 'viridis', outliers: 0 };

const TURBULENCE_TITLES: Readonly<Record<string, string>> = {
  k: 'Turbulent kinetic energy k',
  epsilon: 'Dissipation ε',
  nut: 'Eddy viscosity',
};

export function quantitiesOf({ kind, grid, scalarNames, turbulenceNames }: SolvedFields): Quantity[] {
  if (kind === 'phi') return [{ key: PHI, name: PHI, title: PHI, map: 'inferno', outliers: 0 }];
  const vorticity = { key: 'vorticity', name: 'vorticity', outliers: 0.02 };
  return [
    SPEED,
    { key: 'p', name: 'pressure', title: 'Pressure', map: 'viridis', outliers: 0.004 },
    grid.dimension === 2
      ? { ...vorticity, title: 'Vorticity', map: 'diverging' }
      : { ...vorticity, title: 'Vorticity magnitude', map: 'inferno' },
    ...scalarNames.map((name): Quantity => ({ key: name, name, title: name, map: 'inferno', outliers: 0 })),
    ...turbulenceNames.map((name): Quantity => {
      const outliers = name === 'epsilon' ? 0.02 : 0;
      return { key: name, name, title: TURBULENCE_TITLES[name] ?? name, map: 'inferno', outliers };
    }),
  ];
}

/** One solution on one sheet. Values are NaN deep inside solids. */
export class SheetValues {
  readonly velocity: readonly Float64Array[];

  constructor(
    private readonly fields: SolvedFields,
    private readonly sheet: Sheet,
    private readonly solid: readonly SolidNode[] = solidNodesOf(fields, sheet),
  ) {
    this.velocity = fields.velocity().map((_, m) => sheet.read(fields, { velocity: m }));
    for (const values of this.velocity)
      for (const { node, fluid } of this.solid) if (fluid.length === 0) values[node] = NaN;
  }

  /** Solid cells hold zeros, which must not tint the fluid beside them. So they take its values. */
  of(quantity: Quantity): Float64Array {
    if (quantity === SPEED) return magnitudes(this.velocity);
    const values = this.sheet.read(this.fields, quantity.key);
    for (const { node, fluid } of this.solid)
      values[node] = fluid.reduce((sum, other) => sum + values[other], 0) / fluid.length;
    return values;
  }
}

/** A node in a solid cell, with its neighbours in the fluid. */
export interface SolidNode {
  readonly node: number;
  readonly fluid: readonly number[];
}

export function solidNodesOf({ grid, fluid: { bodies } }: SolvedFields, sheet: Sheet): SolidNode[] {
  if (!bodies) return [];
  const { counts, strides } = sheet;
  const origin = grid.index(sheet.cellOf(0, 0));
  const [columns, rows] = [0, 1].map((m) =>
    Int32Array.from({ length: counts[m] }, (_, n) => grid.index(sheet.cellOf(m ? 0 : n, m ? n : 0)) - origin),
  );
  const { fluidShare } = bodies.solids;
  const found: SolidNode[] = [];
  for (let j = 0; j < counts[1]; j++) {
    for (let i = 0; i < counts[0]; i++) {
      if (fluidShare.at(origin + columns[i] + rows[j]) > 0) continue;
      const fluid: number[] = [];
      for (let b = Math.max(j - 1, 0); b < Math.min(j + 2, counts[1]); b++) {
        for (let a = Math.max(i - 1, 0); a < Math.min(i + 2, counts[0]); a++)
          if (fluidShare.at(origin + columns[a] + rows[b]) > 0) fluid.push(a * strides[0] + b * strides[1]);
      }
      found.push({ node: i * strides[0] + j * strides[1], fluid });
    }
  }
  return found;
}

function magnitudes([u, v, w]: readonly Float64Array[]): Float64Array {
  const sizes = new Float64Array(u.length);
  for (let n = 0; n < u.length; n++) sizes[n] = Math.sqrt(u[n] * u[n] + v[n] * v[n] + (w ? w[n] * w[n] : 0));
  return sizes;
}
