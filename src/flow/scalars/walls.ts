/** What obstacles exchange with a scalar. `grid/solids/conduction.ts` says where values and fluxes hold. */
import { forEachCell, type Grid } from '../../grid/grid.js';
import { Kinship } from '../../grid/kinship.js';
import type { Blockage } from '../../grid/solids/blockage.js';
import { conductingShares } from '../../grid/solids/conduction.js';
import type { Centres, Solids } from '../../grid/solids/solids.js';
import { forEachStretch, SparseField } from '../../grid/sparse-field.js';
import { dot, minus, norm, unit, type Triple } from '../../grid/vector.js';
import type { FluxBalance } from '../boundary/balance.js';
import type { FlowProblem } from '../problem.js';

/** A body supplies conductance · (value − φ) + flux to a cell. */
export interface WallLink {
  readonly body: number;
  readonly cell: Triple;
  /** On the surface. */
  readonly point: Triple;
  readonly conductance: number;
  readonly value: number;
  readonly flux: number;
}

export interface ScalarWalls {
  readonly share: SparseField;
  readonly conduction: readonly SparseField[];
  readonly conductance: SparseField;
  readonly value: SparseField;
}

/** A cell whose centre is inside a body takes the body's value, as if it were this share of its radius away. */
const CLOSEST_WALL = 1e-3;

/** With turbulence, links stop at the surface, and the wall law is in series with them. */
const PERFECT_CONTACT = 1e30;
const NO_CENTRES: Centres = { contacts: [], buried: new Set() };

export function wallLinks(
  problem: FlowProblem,
  solids: Solids,
  n: number,
  blown: FluxBalance['blown'],
): WallLink[] {
  const { grid, obstacles = [], scalars = [] } = problem;
  const { diffusivity } = scalars[n];
  const { contacts, buried } = problem.turbulence ? NO_CENTRES : solids.centres();

  const acrossGaps = contacts.flatMap(({ body, cell, point, conductance }): WallLink[] => {
    const value = obstacles[body].scalars?.[n]?.value;
    return value
      ? [{ body, cell, point, conductance: diffusivity * conductance, value: value(point), flux: 0 }]
      : [];
  });
  const unclaimed = new Map(blown);
  const throughSurface = solids.surface.flatMap(({ body, cell, centre: point, vector }): WallLink[] => {
    const condition = obstacles[body].scalars?.[n];
    if (!condition) return [];
    const [slot, area] = [grid.index(cell), norm(vector)];
    const link = { body, cell, point, conductance: 0, value: 0, flux: 0 };
    if (condition.flux) return [{ ...link, flux: area * condition.flux(point) }];
    if (problem.turbulence) {
      const conductance = area * (condition.transfer?.(point) ?? PERFECT_CONTACT);
      return [{ ...link, conductance, value: (condition.value ?? condition.ambient)(point) }];
    }
    if (condition.value) {
      // Fluid that is blown in has the body's value. It comes with the first piece in its cell.
      const inflow = Math.max(unclaimed.get(slot) ?? 0, 0);
      unclaimed.delete(slot);
      const held = buried.has(slot) ? (diffusivity * area) / (CLOSEST_WALL * grid.radius(cell)) : 0;
      return [{ ...link, conductance: held + inflow, value: condition.value(point) }];
    }
    // The fluid between the wall and the centre resists too. A centre inside the body is at a negative distance.
    const transfer = condition.transfer(point);
    const distance = dot(minus(point, grid.position(cell)), unit(vector));
    const conductance = (area * transfer) / Math.max(1 + (transfer * distance) / diffusivity, 0.1);
    return [{ ...link, conductance, value: condition.ambient(point) }];
  });
  return [...acrossGaps, ...throughSurface];
}

export function scalarWalls(
  problem: FlowProblem,
  solids: Solids,
  n: number,
  links: readonly WallLink[],
): ScalarWalls {
  const { grid, obstacles = [] } = problem;
  const holdsValue = ({ body }: { body: number }): boolean =>
    !problem.turbulence && obstacles[body].scalars?.[n]?.value !== undefined;
  const conduction = conductingShares(grid, solids, holdsValue);
  const terms = links.map(({ cell, conductance, value }) => ({ slot: grid.index(cell), conductance, value }));
  return { share: solids.fluidShare, conduction, ...inParallel(grid, terms) };
}

/** Conductances add up, and their values are averaged. */
function inParallel(
  grid: Grid,
  terms: readonly { slot: number; conductance: number; value: number }[],
): Pick<ScalarWalls, 'conductance' | 'value'> {
  const [total, mean] = [new SparseField(grid, 'f64'), new SparseField(grid, 'f64')];
  for (const { slot, conductance, value } of terms.filter((term) => term.conductance > 0)) {
    total.add(slot, conductance);
    mean.add(slot, (conductance / total.at(slot)) * (value - mean.at(slot)));
  }
  return { conductance: total, value: mean };
}

/** The walls of a coarse cell are those of its children, in series with the fluid between them and the others. */
export function coarsenedWalls(
  walls: ScalarWalls,
  diffusivity: number,
  fine: Grid,
  coarse: Grid,
  { apertures, regions }: Blockage,
): ScalarWalls {
  const kinship = new Kinship(fine, coarse);
  const meanOf = (valueAt: (slot: number) => number, cell: Triple): number => {
    let [sum, count] = [0, 0];
    forEachCell(kinship.childrenOf(cell), (child) => {
      sum += valueAt(fine.index(child));
      count++;
    });
    return sum / count;
  };
  const share = new SparseField(coarse, 'f32', 1);
  kinship.average(share, 'centre', [walls.share], (cell) => meanOf((slot) => walls.share.at(slot), cell));
  forEachStretch(
    coarse,
    coarse.range(),
    [regions],
    (from, to) => regions.at(from) || share.fill(0, from, to),
  );
  share.fillImages('centre');

  const terms: { slot: number; conductance: number; value: number }[] = [];
  walls.conductance.forEachSlot((conductance, own) => {
    const slot = coarse.index(kinship.parentOf(fine.cellAt(own)));
    terms.push({ slot, conductance, value: walls.value.at(own) });
  });
  const { conductance, value } = inParallel(coarse, terms);
  const joined = fine.directions.filter((a) => coarse.cells[a] < fine.cells[a]);
  for (const slot of new Set(terms.map((term) => term.slot))) {
    const cell = coarse.cellAt(slot);
    const across =
      (diffusivity * Math.max(...joined.map((a) => coarse.faceArea(cell, a))) ** 2) / coarse.volume(cell);
    const free = meanOf((own) => (walls.conductance.at(own) > 0 ? 0 : walls.share.at(own)), cell);
    const resistance = across > 0 && share.at(slot) > 0 ? free / share.at(slot) / (4 * across) : 0;
    conductance.set(slot, 1 / (1 / conductance.at(slot) + resistance));
  }
  return { share, conduction: apertures, conductance, value };
}
