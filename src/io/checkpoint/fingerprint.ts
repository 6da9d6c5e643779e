/**
 * What decided a run's flow up to some time, section by section. It is made of the values that the case gives
 * on the grid, so the case's wording, and whatever it prescribes for later times, are free to change.
 */
import type { FlowCase } from '../../case/index.js';
import { crc32 } from '../../formats/packing.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Solids } from '../../grid/solids/solids.js';
import { vectorAt } from '../../grid/functions.js';
import { problemAt, variesWithTime } from '../../flow/instant.js';
import type { FlowProblem } from '../../flow/problem.js';
import { DEFAULT_CONSTANTS, type Constants } from '../../flow/turbulence/settings.js';
import { ORIGIN } from '../../grid/vector.js';
import { inDependencyOrder, type Expr } from '../../kernel/expression.js';
import {
  apertureRows,
  boundaryValues,
  roughnessOfBodies,
  roughnessOfSides,
  rounded,
  scalarOnBodies,
  scalarOnSides,
  surfaceValues,
  turbulenceOnSides,
  volumeValues,
  type Samples,
} from './samples.js';

/** By the case's key: the value itself if it is short, else "#" and a digest. A key that is not set is left out. */
export type Fingerprint = Readonly<Record<string, string | undefined>>;

/** Shares of the time so far at which values are taken. Irrational ones do not fall in step with a period. */
const SHARES = [0, Math.SQRT2 / 10, Math.SQRT2 - 1, Math.sqrt(3) - 1, 1];

/** `now` is absent in a steady run, whose start does not matter. */
export function fingerprint({ problem, time }: FlowCase, now?: number): Fingerprint {
  const { grid, convection, initial, patches, obstacles, acceleration, bulkVelocity } = problem;
  const { k, epsilon } = initial?.turbulence ?? {};
  const overTime = (data: unknown, valuesOf: (still: FlowProblem) => Samples): string | undefined => {
    const constant = variesWithTime(data) ? undefined : valuesOf(problem);
    return digest(SHARES.flatMap((share) => constant ?? valuesOf(problemAt(problem, share * (now ?? 0)))));
  };
  const ofScalars = (problem.scalars ?? []).flatMap((scalar, n) => {
    const start = time && initial?.scalars?.[n];
    const parts = {
      diffusivity: shown(scalar.diffusivity),
      buoyancy: digest([rounded(scalar.buoyancy ?? [])]),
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
      [`initial.scalars.${scalar.name}`, start && digest(volumeValues(grid, [start]))] as const,
    ];
  });
  return {
    ...Object.fromEntries(ofScalars),
    ...ofModel(problem),
    'boundaries.*.turbulence': overTime(patches, turbulenceOnSides),
    'initial.turbulence':
      time && digest([k, epsilon].flatMap((start) => volumeValues(grid, start && [start]))),
    'fluid.viscosity': shown(problem.viscosity),
    convection: described(convection),
    boundaries: overTime(patches, boundaryValues),
    obstacles: obstacles && `${shapeDigest(problem)} ${overTime(obstacles, surfaceValues)}`,
    'forcing.acceleration': overTime(acceleration, (still) => volumeValues(grid, still.acceleration)),
    'sources.momentum': problem.momentumTerm && graphDigest(problem.momentumTerm),
    'forcing.bulkVelocity':
      bulkVelocity &&
      overTime(bulkVelocity, (still) => [rounded([1, ...vectorAt(still.bulkVelocity ?? [], ORIGIN)])]),
    initial:
      time &&
      digest(
        [initial?.velocity, initial?.pressure && [initial.pressure]].flatMap((f) => volumeValues(grid, f)),
      ),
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
    'boundaries.*.roughness': digest(roughnessOfSides(problem)),
    'obstacles.*.roughness': digest(roughnessOfBodies(problem)),
  };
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

/** Nothing but zeros counts as not set. */
function digest(lists: Iterable<Float32Array>): string | undefined {
  let [checksum, isSet] = [0, false];
  for (const list of lists) {
    isSet ||= list.some(Boolean);
    checksum = crc32(list, checksum);
  }
  return isSet ? `#${checksum.toString(16)}` : undefined;
}

const shapeDigests = new WeakMap<Solids, string | undefined>();

/** It goes through the whole grid, so it is made once. */
function shapeDigest(problem: FlowProblem): string | undefined {
  const solids = solidsOf(problem);
  if (!solids) return undefined;
  if (!shapeDigests.has(solids)) shapeDigests.set(solids, digest(apertureRows(problem.grid, solids)));
  return shapeDigests.get(solids);
}
