/**
 * The part of the pressure that is known beforehand: the level of the outlets, and the weight of the fluid under
 * the mean body force. The solver works with the rest, so that neither costs it cycles or digits.
 */
import { boundarySides, forEachFace } from '../grid/sides.js';
import { dot, norm, ORIGIN, triple, withoutParts, type Triple } from '../grid/vector.js';
import { patchesOnSide } from '../grid/patches.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import { vectorAt, type ScalarFunction } from '../grid/functions.js';
import type { FlowProblem } from './problem.js';

export class StaticPressure {
  /** The uniform part of the body force that pressure can balance: all but that along periodic axes. */
  readonly gravity: Triple;
  /** The part of it that runs along all outlets. Their pressures are above the hydrostatic one that it causes. */
  private readonly alongOutlets: Triple;
  private readonly level: number = 0;

  constructor(problem: FlowProblem) {
    const { grid } = problem;
    const periods = grid.directions.filter((a) => grid.axes[a].periodic).map((a) => grid.period(a));
    const outlets = outletFaces(problem);
    this.gravity = withoutParts(uniformAcceleration(problem), periods);
    this.alongOutlets = withoutParts(this.gravity, [...periods, ...outlets.map(({ normal }) => normal)]);
    if (outlets.length > 0) this.level = this.atOutlet(outlets[0].pressure, outlets[0].position);
  }

  get isZero(): boolean {
    return this.level === 0 && norm(this.gravity) === 0;
  }

  at(position: Triple): number {
    return this.level + dot(this.gravity, position);
  }

  /** What the solver's pressure must be where an outlet has the given one. */
  atOutlet(given: ScalarFunction, position: Triple): number {
    return given(position) + dot(this.alongOutlets, position) - this.at(position);
  }
}

/** The components of the body force that do not depend on the position. */
function uniformAcceleration({ grid, acceleration }: FlowProblem): Triple {
  if (!acceleration) return ORIGIN;
  const first = vectorAt(acceleration, grid.position(ORIGIN));
  return triple((c) => (acceleration[c]?.isUniform ? first[c] : 0));
}

/** Samples of each outlet on each of its sides. */
function outletFaces(problem: FlowProblem): { pressure: ScalarFunction; position: Triple; normal: Triple }[] {
  const { grid, patches } = problem;
  return patches.flatMap((patch) => {
    const { condition } = patch;
    if (condition.type !== 'outlet') return [];
    return boundarySides(grid).flatMap((side) => {
      const owners = patch.sides.includes(side) ? patchesOnSide(grid, patches, side) : [];
      const faces: Triple[] = [];
      forEachFace(grid, side, (face, number) => {
        if (owners[number] === patch && solidsOf(problem)?.apertures[side.axis].at(grid.index(face)) !== 0)
          faces.push(face);
      });
      // Two faces tell the directions that the normal of a curved outlet takes.
      return faces
        .filter((_, n) => n === 0 || n === faces.length >> 1)
        .map((face) => ({
          pressure: condition.pressure ?? (() => 0),
          position: grid.position(face, side.axis),
          normal: grid.faceVector(face, side.axis),
        }));
    });
  });
}
