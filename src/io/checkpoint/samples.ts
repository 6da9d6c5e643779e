/** The values that a case prescribes on its grid, for its fingerprint. Stored digests depend on them and on their order. */
import { prescriptionOf } from '../../flow/boundary/conditions.js';
import type { BoundaryCondition, FlowProblem, Obstacle, Patch, ScalarCondition } from '../../flow/problem.js';
import { crc32 } from '../../formats/packing.js';
import { uniform, vectorAt, type ScalarFunction } from '../../grid/functions.js';
import type { Grid } from '../../grid/grid.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides, forEachFace } from '../../grid/sides.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Solids } from '../../grid/solids/solids.js';
import { ORIGIN, triple, type Triple } from '../../grid/vector.js';

const MOST_SAMPLED_CELLS = 20_000;
const ZERO = uniform(0);

/** One list of `rounded` values, in pieces of any length. */
export type Samples = readonly Float32Array[];

/** Single precision forgives a formula that is written another way. −0 and NaN become 0. */
export function rounded(values: ArrayLike<number>): Float32Array {
  const result = new Float32Array(values);
  for (let n = 0; n < result.length; n++) result[n] ||= 0;
  return result;
}

/** For every boundary face: what kind of thing is prescribed, and its values. */
export function boundaryValues(problem: FlowProblem): Samples {
  return onFaces(problem, ({ condition }) => dataOf(condition));
}

export function scalarOnSides(problem: FlowProblem, n: number): Samples {
  return onFaces(problem, ({ scalars }) => scalarDataOf(scalars?.[n]));
}

export function turbulenceOnSides(problem: FlowProblem): Samples {
  if (!problem.turbulence) return [];
  return onFaces(problem, ({ turbulence }) =>
    turbulence ? [turbulence.k, turbulence.epsilon] : [ZERO, ZERO],
  );
}

export function roughnessOfSides(problem: FlowProblem): Samples {
  return onFaces(problem, ({ condition }) => [
    uniform(condition.type === 'wall' ? (condition.roughness ?? 0) : 0),
  ]);
}

export function surfaceValues(problem: FlowProblem): Samples {
  return onBodies(problem, ({ velocity, shear }, at) => [
    shear ? 2 : 1,
    ...vectorAt(shear ?? velocity ?? [], at),
  ]);
}

export function scalarOnBodies(problem: FlowProblem, n: number): Samples {
  return onBodies(problem, ({ scalars }, at) => scalarDataOf(scalars?.[n]).map((valueAt) => valueAt(at)));
}

export function roughnessOfBodies(problem: FlowProblem): Samples {
  return onBodies(problem, ({ roughness = 0 }) => [roughness]);
}

/** The open shares of all faces, a row at a time. */
export function* apertureRows(grid: Grid, { apertures }: Solids): Generator<Float32Array> {
  for (const [axis, shares] of apertures.entries()) {
    const [length, rows, layers] = grid.range(axis).end;
    const row = new Float32Array(length);
    for (let k = 0; k < layers; k++) {
      for (let j = 0; j < rows; j++) {
        shares.copyTo(row, grid.index([0, j, k]));
        yield rounded(row);
      }
    }
  }
}

export function volumeValues(grid: Grid, functions: readonly ScalarFunction[] = []): Samples {
  if (functions.length === 0) return [];
  const positions = sampledCells(grid, MOST_SAMPLED_CELLS).map((cell) => grid.position(cell));
  const values = functions.flatMap((valueAt) => positions.map((position) => valueAt(position)));
  return values.some(Boolean) ? [rounded(values)] : [];
}

/** All cells of a small grid. In a large one, multiples of irrational numbers spread the sample evenly. */
export function sampledCells({ cells, cellCount }: Grid, most: number): Triple[] {
  const strides = [1, cells[0], cells[0] * cells[1]];
  return Array.from({ length: Math.min(most, cellCount) }, (_, n) =>
    cellCount <= most
      ? triple((a) => Math.floor(n / strides[a]) % cells[a])
      : triple((a) => Math.floor(((n * Math.sqrt([2, 3, 5][a])) % 1) * cells[a])),
  );
}

function dataOf(condition: BoundaryCondition): ScalarFunction[] {
  const { normal, tangential } = prescriptionOf(condition);
  const kind = crc32(`${condition.type} ${Object.keys(tangential).join()}`);
  const [along] = Object.values(tangential);
  const components = [0, 1, 2].map((m) => along[m] ?? ZERO);
  return [uniform(kind), ...components, ...('pressure' in normal ? [normal.pressure] : [])];
}

/** No condition is the same as a flux of zero. */
function scalarDataOf(condition: ScalarCondition | undefined): ScalarFunction[] {
  const { value, flux, transfer, ambient } = condition ?? {};
  return [uniform(value ? 1 : 0), value ?? flux ?? ambient ?? ZERO, transfer ?? ZERO];
}

function onFaces({ grid, patches }: FlowProblem, functionsOf: (patch: Patch) => ScalarFunction[]): Samples {
  const data = new Map(patches.map((patch) => [patch, functionsOf(patch)]));
  return boundarySides(grid).map((side) => {
    const owners = patchesOnSide(grid, patches, side);
    const first = data.get(owners[0]!)!;
    if (first.every(({ isUniform }) => isUniform) && owners.every((owner) => owner === owners[0]))
      return repeated(rounded(first.map((valueAt) => valueAt(ORIGIN))), owners.length);
    const values: number[] = [];
    forEachFace(grid, side, (face, number) => {
      const position = grid.position(face, side.axis);
      for (const valueAt of data.get(owners[number]!)!) values.push(valueAt(position));
    });
    return rounded(values);
  });
}

function onBodies(problem: FlowProblem, valuesOf: (obstacle: Obstacle, at: Triple) => number[]): Samples {
  const surface = solidsOf(problem)?.surface ?? [];
  return [rounded(surface.flatMap(({ body, centre }) => valuesOf(problem.obstacles![body], centre)))];
}

function repeated(pattern: Float32Array, times: number): Float32Array {
  const values = new Float32Array(times * pattern.length);
  values.set(pattern);
  for (let filled = pattern.length; filled < values.length; filled *= 2) values.copyWithin(filled, 0, filled);
  return values;
}
