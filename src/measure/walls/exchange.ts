/** What patches and obstacles exchange with a scalar. Flows count into the fluid, carried and diffused together. */
import { fluxBalance } from '../../flow/boundary/balance.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { FlowProblem } from '../../flow/problem.js';
import { wallLinks, type WallLink } from '../../flow/scalars/walls.js';
import { dot, norm, stepped, type Triple } from '../../grid/vector.js';
import type { FlowFields } from '../fields.js';
import { inflow, sumOver } from '../integrals.js';
import { fitted } from '../scalars.js';
import type { Element, Surface } from './surface.js';

interface Supplies {
  /** By slot. */
  readonly blown: ReadonlyMap<number, number>;
  /** By scalar. */
  readonly links: readonly (readonly WallLink[])[];
  /** The same by their points. With turbulence, those are the centres of the surface's pieces. */
  readonly linksAt: readonly ReadonlyMap<Triple, WallLink>[];
}

const known = new WeakMap<FlowProblem, Supplies>();

function suppliesOf(problem: FlowProblem): Supplies {
  if (!known.has(problem)) {
    const { obstacles = [], scalars = [] } = problem;
    const mayBlow = obstacles.some(({ velocity }) => velocity);
    const blown = mayBlow ? fluxBalance(problem).blown : new Map<number, number>();
    const links = scalars.map((_, n) => wallLinks(problem, solidsOf(problem)!, n, blown));
    const linksAt = links.map((each) => new Map(each.map((link) => [link.point, link])));
    known.set(problem, { blown, links, linksAt });
  }
  return known.get(problem)!;
}

/** The sum of the solver's own fluxes, so that all surfaces together balance the sources. */
export function scalarInflow(fields: FlowFields, n: number, { elements, body }: Surface): number {
  if (body === undefined) return sumOver(elements, (element) => throughFace(fields, n, element));
  const { grid, problem, flow, fluid } = fields;
  const { values } = flow.scalars![n];
  const { blown, links } = suppliesOf(problem);
  const supplied = sumOver(links[n], (link) => (link.body === body ? throughLink(fields, n, link) : 0));
  if (!problem.obstacles![body].velocity) return supplied;
  // The links count from the cell's value, which the fluid that is blown in or sucked out carries too.
  const carried = sumOver(elements, ({ cell, area }) => {
    const blowing = fluid.bodies!.piecesIn(cell).filter((piece) => problem.obstacles![piece.body].velocity);
    const share = area / sumOver(blowing, ({ vector }) => norm(vector));
    return share * (blown.get(grid.index(cell)) ?? 0) * values.inSlot(grid.index(cell));
  });
  return supplied + carried;
}

function throughLink(
  { grid, flow }: FlowFields,
  n: number,
  { cell, conductance, value, flux }: WallLink,
): number {
  const [{ values, obstacleFactors }, slot] = [flow.scalars![n], grid.index(cell)];
  return conductance * (obstacleFactors?.inSlot(slot) ?? 1) * (value - values.inSlot(slot)) + flux;
}

function throughFace({ grid, flow }: FlowFields, n: number, { cell, face }: Element): number {
  return flow.scalars![n].inflows.inSlot(grid.index(stepped(cell, face!.side.axis, face!.side.outward)));
}

export function scalarOn(fields: FlowFields, n: number, { face, owner, cell, wetted }: Element): number {
  if (face ?? fields.problem.turbulence) return fields.named(fields.problem.scalars![n].name).at(wetted);
  return fields.boundary.heldValueOf(owner, n)?.(wetted) ?? fitted(fields, n, wetted, cell);
}

/** Per unit area. The solver's flows into cut cells are right only in sum, so there it comes from the fit, unless the wall law gives it. */
export function scalarFluxOn(fields: FlowFields, n: number, element: Element): number {
  const { grid, problem, boundary, fluid, besideBodies } = fields;
  const { face, cell, centre, normal, area, owner } = element;
  const isWhole = face && (fluid.bodies?.solids.fluidShare.at(grid.index(cell)) ?? 1) === 1;
  if (isWhole || (face && problem.turbulence)) return throughFace(fields, n, element) / area;
  if (problem.turbulence) {
    const link = suppliesOf(problem).linksAt[n].get(centre);
    const carried = inflow(fields, element) * fields.flow.scalars![n].values.inSlot(grid.index(cell));
    return (carried + (link ? throughLink(fields, n, link) : 0)) / area;
  }

  const condition = boundary.scalarConditionOf(owner, n);
  const speed = inflow(fields, element) / area;
  const value = (speed > 0 ? condition?.value?.(centre) : undefined) ?? scalarOn(fields, n, element);
  const carried = speed * value;
  if (!condition) return carried;
  if (condition.flux) return carried + condition.flux(centre);
  if (condition.transfer) return carried + condition.transfer(centre) * (condition.ambient(centre) - value);
  const [[alongX], [alongY], [alongZ]] = besideBodies!.fits.of(n, cell).gradientAt(centre);
  return carried + problem.scalars![n].diffusivity * dot([alongX, alongY, alongZ], normal);
}
