/**
 * Convective outlets: ∂u/∂t + c ∂u/∂n = 0 for the velocity through the boundary, where c is the
 * mean speed of the outflow. So a face takes the velocity that was c Δt upstream, which is stable for any step.
 */
import { boundarySides, forEachFace, type Side } from '../../grid/sides.js';
import { minus, norm, stepped, type Triple } from '../../grid/vector.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { FlowProblem, Patch } from '../problem.js';
import type { FluxBalance } from './balance.js';
import { patchesOnSide } from '../../grid/patches.js';
import type { SideValues } from './values.js';

export type FaceValues = (face: Triple) => number;

interface OutletFace {
  readonly patch: Patch;
  readonly side: Side;
  readonly face: Triple;
  readonly number: number;
  readonly area: number;
  readonly region: number;
}

export class ConvectiveOutlets {
  /** The axes whose fluxes `carry` reads. None if the problem has no such outlet. */
  readonly axes: readonly number[];
  private readonly faces: OutletFace[] = [];

  constructor(private readonly problem: FlowProblem) {
    const { grid, patches } = problem;
    for (const side of boundarySides(grid)) {
      const owners = patchesOnSide(grid, patches, side);
      forEachFace(grid, side, (face, number) => {
        const patch = owners[number];
        if (patch?.condition.type !== 'convective') return;
        const area = this.openArea(face, side.axis);
        const cell = stepped(face, side.axis, side.outward < 0 ? 0 : -1);
        const region = solidsOf(problem)?.regions.at(grid.index(cell)) ?? 1;
        if (area > 0) this.faces.push({ patch, side, face, number, area, region });
      });
    }
    this.axes = [...new Set(this.faces.map(({ side }) => side.axis))];
  }

  /**
   * The sides, with the outflow a time `ahead` after the given fluxes. In a body of fluid that has no other
   * outlet, a uniform velocity is added that makes the outflow equal the inflow.
   */
  carry(
    sides: readonly SideValues[],
    balance: FluxBalance,
    flux: readonly FaceValues[],
    ahead: number,
  ): SideValues[] {
    const { faces } = this;
    const present = faces.map(({ side, face }) => side.outward * flux[side.axis](face));
    const speeds = this.perArea(present, ({ patch }) => patch);
    const carried = faces.map(
      (each) => each.area * this.upstream(each, flux, ahead * Math.max(speeds.get(each.patch)!, 0)),
    );
    const excess = this.perArea(carried, ({ region }) => region, balance.netInflows);

    const results = sides.map((values) => ({ ...values, flux: values.flux.slice() }));
    faces.forEach(({ side, number, area, region }, n) => {
      const outflow = carried[n] - (balance.openRegions.has(region) ? 0 : area * excess.get(region)!);
      results.find((values) => values.side === side)!.flux[number] = side.outward * outflow;
    });
    return results;
  }

  /** For each group of faces: the sum of their flows, less any that is `wanted`, over their area. */
  private perArea<Key>(
    flows: readonly number[],
    keyOf: (face: OutletFace) => Key,
    wanted?: ReadonlyMap<Key, number>,
  ): Map<Key, number> {
    const totals = new Map<Key, { flow: number; area: number }>();
    this.faces.forEach((face, n) => {
      const { flow, area } = totals.get(keyOf(face)) ?? { flow: -(wanted?.get(keyOf(face)) ?? 0), area: 0 };
      totals.set(keyOf(face), { flow: flow + flows[n], area: area + face.area });
    });
    return new Map([...totals].map(([key, { flow, area }]) => [key, flow / area]));
  }

  /** The outward velocity at a distance from the outlet, along the grid line. A solid ends the line. */
  private upstream({ side, face }: OutletFace, flux: readonly FaceValues[], distance: number): number {
    const { grid } = this.problem;
    const { axis, outward } = side;
    const velocity = (at: Triple): number => (outward * flux[axis](at)) / this.openArea(at, axis);
    let [here, left] = [face, distance];
    for (let cell = 0; cell < grid.cells[axis]; cell++) {
      const next = stepped(here, axis, -outward);
      if (this.openArea(next, axis) === 0) break;
      const gap = norm(minus(grid.position(next, axis), grid.position(here, axis)));
      if (left <= gap) return velocity(here) + (left / gap) * (velocity(next) - velocity(here));
      [here, left] = [next, left - gap];
    }
    return velocity(here);
  }

  private openArea(face: Triple, axis: number): number {
    const { grid } = this.problem;
    return grid.faceArea(face, axis) * (solidsOf(this.problem)?.apertures[axis].at(grid.index(face)) ?? 1);
  }
}
