/**
 * What decided a run's flow up to some time, section by section. It is made of the values that the case gives
 * on the grid, so the case's wording, and whatever it prescribes for later times, are free to change.
 */
import type { FlowCase } from '../../case/index.js';
import { prescriptionOf } from '../../flow/boundary/conditions.js';
import { crc32 } from '../../formats/packing.js';
import { blockOf } from '../../grid/block.js';
import { patchesOnSide } from '../../grid/patches.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import { vectorAt, type ScalarFunction } from '../../grid/functions.js';
import { problemAt, variesWithTime } from '../../flow/instant.js';
import type { BoundaryCondition, FlowProblem, Patch, ScalarCondition } from '../../flow/problem.js';
import { DEFAULT_CONSTANTS, type Constants } from '../../flow/turbulence/settings.js';
import type { Grid } from '../../grid/grid.js';
import { boundarySides, forEachFace } from '../../grid/sides.js';
import { ORIGIN, triple, type Triple } from '../../grid/vector.js';
import { inDependencyOrder, type Expr } from '../../kernel/expression.js';

/** By the case's key: the value itself if it is short, else "#" and a digest. A key that is not set is left out. */
export type Fingerprint = Readonly<Record<string, string | undefined>>;

/** Shares of the time so far at which values are taken. Irrational ones do not fall in step with a period. */
const SHARES = [0, Math.SQRT2 / 10, Math.SQRT2 - 1, Math.sqrt(3) - 1, 1];
const MOST_SAMPLED_CELLS = 20_000;

/** `now` is absent in a steady run, whose start does not matter. */
export function fingerprint({ problem, time }: FlowCase, now?: number): Fingerprint {
  const { grid, convection, initial, patches, obstacles, acceleration, bulkVelocity } = problem;
  const { k, epsilon } = initial?.turbulence ?? {};
  const overTime = (data: unknown, valuesOf: (still: FlowProblem) => number[]): string | undefined => {
    const times = SHARES.map((share) => share * (now ?? 0));
    if (!variesWithTime(data)) return digest(times.map(once(() => valuesOf(problem))));
    return digest(times.map((instant) => valuesOf(problemAt(problem, instant))));
  };
  const ofScalars = (problem.scalars ?? []).flatMap((scalar, n) => {
    const start = time && initial?.scalars?.[n];
    const parts = {
      diffusivity: shown(scalar.diffusivity),
      buoyancy: digest([[...(scalar.buoyancy ?? [])]]),
      source: overTime(scalar.source, (still) => volumeValues(grid, [still.scalars![n].source ?? []].flat())),
      convection: described(scalar.convection),
    };
    return [
      ...Object.entries(parts).map(([key, value]) => [`scalars.${scalar.name}.${key}`, value] as const),
      [`sources.scalars.${scalar.name}`, scalar.term && graphDigest([scalar.term])] as const,
      [`boundaries.*.scalars.${scalar.name}`, overTime(patches, (still) => scalarOnSides(still, n))] as const,
      [
        `obstacles.*.scalars.${scalar.name}`,
        overTime(obstacles, (still) => scalarOnBodies(still, n)),
      ] as const,
      [`initial.scalars.${scalar.name}`, start && digest([volumeValues(grid, [start])])] as const,
    ];
  });
  return {
    ...Object.fromEntries(ofScalars),
    ...ofModel(problem),
    'boundaries.*.turbulence': overTime(patches, turbulenceOnSides),
    'initial.turbulence': time && digest([k, epsilon].map((start) => volumeValues(grid, start && [start]))),
    'fluid.viscosity': shown(problem.viscosity),
    convection: described(convection),
    boundaries: overTime(patches, boundaryValues),
    obstacles: obstacles && `${digest(shapesOf(problem))} ${overTime(obstacles, surfaceValues)}`,
    'forcing.acceleration': overTime(acceleration, (still) => volumeValues(grid, still.acceleration)),
    'sources.momentum': problem.momentumTerm && graphDigest(problem.momentumTerm),
    'forcing.bulkVelocity':
      bulkVelocity && overTime(bulkVelocity, (still) => [1, ...vectorAt(still.bulkVelocity ?? [], ORIGIN)]),
    initial:
      time &&
      digest([initial?.velocity, initial?.pressure && [initial.pressure]].map((f) => volumeValues(grid, f))),
    'time.method': time?.method,
    'time.scheme': time && described(time.scheme),
  };
}

/** The keys that differ, with both values where those can be shown. */
export function differences(before: Fingerprint, now: Fingerprint): string[] {
  const keys = [...new Set([...Object.keys(before), ...Object.keys(now)])];
  const isShown = (value?: string): boolean => value !== undefined && !value.startsWith('#');
  return keys
    .filter((key) => before[key] !== now[key])
    .map((key) =>
      [before[key], now[key]].every(isShown) ? `${key} (${before[key]} then, ${now[key]} now)` : key,
    );
}

/** A constant with its usual value counts as not set. */
function ofModel(problem: FlowProblem): Fingerprint {
  if (!problem.turbulence) return {};
  const { constants, ...options } = problem.turbulence;
  const changed = Object.entries(constants).filter(
    ([name, value]) => value !== DEFAULT_CONSTANTS[name as keyof Constants],
  );
  const settings = [...Object.entries(options), ...changed].filter(([, value]) => value !== undefined);
  return {
    ...Object.fromEntries(
      settings.map(([key, value]) => [
        `turbulence.${key}`,
        typeof value === 'number' ? shown(value) : described(value),
      ]),
    ),
    'boundaries.*.roughness': digest([
      onFaces(problem, ({ condition }) => [
        () => (condition.type === 'wall' ? (condition.roughness ?? 0) : 0),
      ]),
    ]),
    'obstacles.*.roughness': digest([
      (solidsOf(problem)?.surface ?? []).map(({ body }) => problem.obstacles![body].roughness ?? 0),
    ]),
  };
}

function turbulenceOnSides(problem: FlowProblem): number[] {
  if (!problem.turbulence) return [];
  return onFaces(problem, ({ turbulence }) =>
    turbulence ? [turbulence.k, turbulence.epsilon] : [() => 0, () => 0],
  );
}

function shown(value: number): string {
  return String(Number(value.toPrecision(13)));
}

function described(choice: string | object): string {
  if (typeof choice === 'string') return choice;
  return 'carried' in choice
    ? graphDigest([choice.carried as Expr])
    : Object.entries(choice).flat().join(' ');
}

/** Of a user's scheme or source term: its operations, numbers and variables, whatever it is called. */
export function graphDigest(roots: readonly Expr[]): string {
  const parts = inDependencyOrder(roots);
  const numbers = new Map(parts.map((part, n) => [part, n]));
  const numbersOf = (some: readonly Expr[]): string => some.map((part) => numbers.get(part)).join();
  const lines = parts.map(({ node, operands }) => {
    if (node.kind === 'apply') return `${node.operation} ${numbersOf(operands)}`;
    return node.kind === 'load' ? node.variable.name : node.kind === 'constant' && shown(node.value);
  });
  return `#${crc32([...lines, numbersOf(roots)].join(';')).toString(16)}`;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** Single precision forgives a formula that is written another way. Nothing but zeros counts as not set. */
function digest(lists: readonly (number[] | Float64Array)[]): string | undefined {
  let [checksum, isSet] = [0, false];
  for (const list of lists) {
    const rounded = new Float32Array(list);
    for (let n = 0; n < rounded.length; n++) {
      if (rounded[n]) isSet = true;
      else rounded[n] = 0; // −0 and NaN too
    }
    checksum = crc32(rounded, checksum);
  }
  return isSet ? `#${checksum.toString(16)}` : undefined;
}

/** For every boundary face: what kind of thing is prescribed, and its values. */
function boundaryValues(problem: FlowProblem): number[] {
  return onFaces(problem, ({ condition }) => dataOf(condition));
}

function scalarOnSides(problem: FlowProblem, n: number): number[] {
  return onFaces(problem, ({ scalars }) => scalarDataOf(scalars?.[n]));
}

function scalarOnBodies(problem: FlowProblem, n: number): number[] {
  return (solidsOf(problem)?.surface ?? []).flatMap(({ body, centre }) =>
    scalarDataOf(problem.obstacles![body].scalars?.[n]).map((valueAt) => valueAt(centre)),
  );
}

/** No condition is the same as a flux of zero. */
function scalarDataOf(condition: ScalarCondition | undefined): ScalarFunction[] {
  const { value, flux, transfer, ambient } = condition ?? {};
  return [() => (value ? 1 : 0), ...[value ?? flux ?? ambient, transfer].map((given) => given ?? (() => 0))];
}

function onFaces({ grid, patches }: FlowProblem, functionsOf: (patch: Patch) => ScalarFunction[]): number[] {
  const data = new Map(patches.map((patch) => [patch, functionsOf(patch)]));
  const values: number[] = [];
  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      const position = grid.position(face, side.axis);
      for (const valueAt of data.get(owners[number]!)!) values.push(valueAt(position));
    });
  }
  return values;
}

function dataOf(condition: BoundaryCondition): ScalarFunction[] {
  const { normal, tangential } = prescriptionOf(condition);
  const kind = crc32(`${condition.type} ${Object.keys(tangential).join()}`);
  const [along] = Object.values(tangential);
  const components = [0, 1, 2].map((m) => along[m] ?? (() => 0));
  return [() => kind, ...components, ...('pressure' in normal ? [normal.pressure] : [])];
}

function shapesOf(problem: FlowProblem): Float64Array[] {
  const { grid } = problem;
  const apertures = solidsOf(problem)?.apertures ?? [];
  return apertures.map((shares, axis) => blockOf(shares.source, grid.range(axis)).values);
}

function surfaceValues(problem: FlowProblem): number[] {
  return (solidsOf(problem)?.surface ?? []).flatMap(({ body, centre }) => {
    const { velocity, shear } = problem.obstacles![body];
    return [shear ? 2 : 1, ...vectorAt(shear ?? velocity ?? [], centre)];
  });
}

function volumeValues(grid: Grid, functions: readonly ScalarFunction[] = []): number[] {
  if (functions.length === 0) return [];
  const positions = sampledCells(grid, MOST_SAMPLED_CELLS).map((cell) => grid.position(cell));
  const values = functions.flatMap((valueAt) => positions.map((position) => valueAt(position)));
  return values.some(Boolean) ? values : [];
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
