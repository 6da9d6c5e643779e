/**
 * The fluid at rest that a buoyant scalar is compared with. Its weight goes into the static pressure. That keeps
 * a stratification in balance on any grid and with any constant added, and it is what outlets open onto.
 */
import type { GridStore } from '../../grid/store.js';
import { boundarySides, forEachFace, SIDES, type Side } from '../../grid/sides.js';
import {
  dot,
  minus,
  norm,
  ORIGIN,
  plus,
  stepped,
  unit,
  withoutParts,
  type Triple,
} from '../../grid/vector.js';
import { patchesOnSide } from '../../grid/patches.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { ScalarFunction } from '../../grid/functions.js';
import type { FlowProblem, Patch } from '../problem.js';
import { scalarFields } from './fields.js';

/** The ambient pressure is tabulated over this many layers. */
const LAYERS = 1024;
const SAMPLES = 50;

/** The value of the scalar on some faces. */
interface Given {
  readonly value: ScalarFunction;
  readonly side: Side;
  readonly positions: readonly Triple[];
}

export class Ambient {
  /** The part of the buoyancy that pressure can balance: all but that along periodic axes. */
  readonly lift: Triple;
  readonly drift: Triple;
  private readonly up: Triple;
  private readonly profile: (height: number) => number;
  /** The pressure is zero at this point: the middle of an outlet, if there is one. */
  private readonly origin: Triple;
  private pressureAtHeight: ((height: number) => number) | undefined;

  constructor(
    private readonly problem: FlowProblem,
    private readonly n: number,
    isUnsteady: boolean,
  ) {
    const { grid, scalars = [], initial } = problem;
    const periods = grid.directions.filter((a) => grid.axes[a].periodic).map((a) => grid.period(a));
    this.lift = withoutParts(scalars[n].buoyancy ?? ORIGIN, periods);
    this.drift = minus(scalars[n].buoyancy ?? ORIGIN, this.lift);
    this.up = norm(this.lift) > 0 ? unit(this.lift) : ORIGIN;

    const outlets = this.facesOf(({ condition }) => condition.type === 'outlet');
    this.origin = outlets[0]?.positions[outlets[0].positions.length >> 1] ?? grid.position(ORIGIN);
    const [atOutlets, atInlets] = (['outlet', 'inlet'] as const).map((type) =>
      this.valuesOn(({ condition }) => condition.type === type),
    );
    // In a steady run the initial value is only a guess, so inlets go first if they say enough.
    const start = initial?.scalars?.[n] ?? (isUnsteady ? () => 0 : undefined);
    const inletsSuffice = !isUnsteady && this.covers(atInlets, outlets);
    if (atOutlets.length > 0) this.profile = this.profileOf(atOutlets);
    else if (atInlets.length > 0 && (inletsSuffice || !start)) this.profile = this.profileOf(atInlets);
    else if (start) this.profile = (height) => this.valueAbove(start, this.origin, height);
    else this.profile = constant(this.meanOnWalls());
  }

  at(position: Triple): number {
    return this.profile(dot(position, this.up));
  }

  /** A sample of the cells decides. */
  isUniform(): boolean {
    const { grid } = this.problem;
    return new Set(grid.scatteredCells(SAMPLES).map((cell) => this.at(grid.position(cell)))).size === 1;
  }

  /** Gives a grid the scalar's coefficients, and the ambient values in its cells. */
  load(store: GridStore): void {
    const { grid } = store;
    const fields = scalarFields(this.n);
    store.set(fields.diffusivity, this.problem.scalars![this.n].diffusivity);
    for (const c of grid.directions) {
      store.set(fields.lift[c], this.lift[c]);
      store.set(fields.drift[c], this.drift[c]);
    }
    if (norm(this.lift) === 0) return;
    store.sampleWithImages(fields.ambient, (cell) => this.at(grid.position(cell)));
  }

  /** ∫ lift · ambient, along the height. */
  pressureAt(position: Triple): number {
    return (this.pressureAtHeight ??= this.tabulatedPressure())(dot(position, this.up));
  }

  private tabulatedPressure(): (height: number) => number {
    const { grid } = this.problem;
    // The lowest and the highest cell are at a side.
    const outermost: Triple[] = [];
    for (const side of SIDES.slice(0, 2 * grid.dimension))
      forEachFace(grid, side, (face) =>
        outermost.push(grid.position(stepped(face, side.axis, -Number(side.outward > 0)))),
      );
    const [lowest, highest] = this.heightsOf(outermost);
    const thickness = (highest - lowest) / LAYERS || 1;
    const weight = (from: number, to: number): number =>
      norm(this.lift) * (to - from) * this.profile((from + to) / 2);
    const below = [0];
    for (let layer = 0; layer < LAYERS; layer++)
      below.push(below[layer] + weight(lowest + layer * thickness, lowest + (layer + 1) * thickness));
    const fromLowest = (height: number): number => {
      const layer = Math.max(0, Math.min(LAYERS, Math.floor((height - lowest) / thickness)));
      return below[layer] + weight(lowest + layer * thickness, height);
    };
    const level = fromLowest(dot(this.origin, this.up));
    return (height) => fromLowest(height) - level;
  }

  /** At each height, the value of the nearest patch on the side that has the tallest. */
  private profileOf(patches: readonly Given[]): (height: number) => number {
    const all = patches.map(({ value, side, positions }) => {
      const [lowest, highest] = this.heightsOf(positions);
      return { value, side, lowest, highest, foot: positions[positions.length >> 1] };
    });
    const tallest = all.reduce((a, b) => (b.highest - b.lowest > a.highest - a.lowest ? b : a));
    const columns = all.filter(({ side }) => side === tallest.side);
    return (height) => {
      const heights = columns.map(({ lowest, highest }) => Math.max(lowest, Math.min(highest, height)));
      const gaps = heights.map((nearest) => Math.abs(nearest - height));
      const best = gaps.indexOf(Math.min(...gaps));
      return this.valueAbove(columns[best].value, columns[best].foot, heights[best]);
    };
  }

  /** On the vertical through a point. Where that leaves the domain, a formula may have no value. */
  private valueAbove(value: ScalarFunction, foot: Triple, height: number): number {
    const found = value(plus(foot, this.up, height - dot(foot, this.up)));
    return Number.isFinite(found) ? found : value(foot);
  }

  private heightsOf(positions: readonly Triple[]): [number, number] {
    let [lowest, highest] = [Infinity, -Infinity];
    for (const position of positions) {
      const height = dot(position, this.up);
      [lowest, highest] = [Math.min(lowest, height), Math.max(highest, height)];
    }
    return [lowest, highest];
  }

  /** Whether some faces span most of the heights that others do. */
  private covers(some: readonly Given[], others: readonly Pick<Given, 'positions'>[]): boolean {
    const [[from, to], [lowest, highest]] = [some, others].map((list) =>
      this.heightsOf(list.flatMap(({ positions }) => positions)),
    );
    return Math.min(to, highest) - Math.max(from, lowest) >= 0.9 * (highest - lowest);
  }

  /** Midway between the lowest and the highest value that a wall or an obstacle is held at, or exchanges with. */
  private meanOnWalls(): number {
    const { problem, n } = this;
    const values = [
      ...this.facesOf(() => true).map(({ patch, positions }) => ({
        owner: patch,
        at: positions[positions.length >> 1],
      })),
      ...(problem.obstacles ?? []).flatMap((owner, body) => {
        const piece = solidsOf(problem)!.surface.find((each) => each.body === body);
        return piece ? { owner, at: piece.centre } : [];
      }),
    ].flatMap(({ owner, at }) => {
      const condition = owner.scalars?.[n];
      return (condition?.value ?? condition?.ambient)?.(at) ?? [];
    });
    return values.length > 0 ? (Math.min(...values) + Math.max(...values)) / 2 : 0;
  }

  private valuesOn(isWanted: (patch: Patch) => boolean): Given[] {
    return this.facesOf(isWanted).flatMap(({ patch, ...faces }) => {
      const value = patch.scalars?.[this.n]?.value;
      return value ? { value, ...faces } : [];
    });
  }

  /** The centres of the open faces of each patch, on each of its sides. */
  private facesOf(isWanted: (patch: Patch) => boolean): { patch: Patch; side: Side; positions: Triple[] }[] {
    const { grid, patches } = this.problem;
    const solids = solidsOf(this.problem);
    return boundarySides(grid).flatMap((side) => {
      const wanted = patches.filter((patch) => patch.sides.includes(side) && isWanted(patch));
      const owners = wanted.length > 0 ? patchesOnSide(grid, patches, side) : [];
      return wanted.flatMap((patch) => {
        const positions: Triple[] = [];
        forEachFace(grid, side, (face, number) => {
          if (owners[number] === patch && solids?.apertures[side.axis].at(grid.index(face)) !== 0)
            positions.push(grid.position(face, side.axis));
        });
        return positions.length > 0 ? { patch, side, positions } : [];
      });
    });
  }
}

function constant(value: number): () => number {
  return () => value;
}
