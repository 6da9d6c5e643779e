/** k and ε on patches and at the start: given as they are, or by an intensity and a length. */
import { fluxBalance } from '../../flow/boundary/balance.js';
import { combined, type ScalarFunction } from '../../grid/functions.js';
import { variesWithTime } from '../../flow/instant.js';
import type { FlowProblem, Patch, TurbulentValues } from '../../flow/problem.js';
import type { Entry } from '../document/entry.js';
import { checkField, restricted, type Field, type Positions } from '../field.js';
import { DISSIPATION, ENERGY, LENGTH, PURE_NUMBER } from '../formula/quantities.js';
import { formatNumber } from '../wording.js';
import { facesOf, positionsOf } from './faces.js';
import type { PatchDraft } from './patch.js';
import type { ValueReader } from './scalar-conditions.js';
import { typicalSpeed } from './typical-speed.js';
import type { Domain } from './domain.js';
import { positionsInVolume } from './volume.js';

/** What each key measures, and the headings of its column in a table. */
const TURBULENT_VALUES = {
  k: { dimension: ENERGY, headings: ['k', 'tke'] },
  epsilon: { dimension: DISSIPATION, headings: ['epsilon', 'eps'] },
  intensity: { dimension: PURE_NUMBER, headings: ['intensity'] },
  length: { dimension: LENGTH, headings: ['length'] },
};
type Key = keyof typeof TURBULENT_VALUES;
const KEYS = Object.keys(TURBULENT_VALUES) as Key[];

export type TurbulentDraft = Partial<Record<Key, Field>>;

/** What messages suggest: an intensity, and a length over the domain's width. */
const USUAL = { intensity: 0.05, length: 0.07 };

/** Where an inlet stands still, an intensity refers to this share of the typical speed. */
const LEAST_SPEED = 1e-3;

/** A patch needs both k and ε. At the start, either may be left to the solver. */
export async function readTurbulentValues(
  entry: Entry,
  read: ValueReader,
  needsBoth: boolean,
): Promise<TurbulentDraft> {
  // One table may hold both k and ε.
  const keys: Partial<Record<Key, Entry>> =
    needsBoth && entry.tree.kind === 'map' && entry.tree.members.has('file')
      ? { k: entry, epsilon: entry }
      : entry.keys(KEYS);
  const given = KEYS.filter((key) => keys[key]?.isGiven);
  const forms = ['k,epsilon', 'intensity,length', ...(needsBoth ? [] : ['k', 'epsilon'])];
  if (!forms.includes(given.join()) && given.every((key) => keys[key]!.tree.kind !== 'faulty')) {
    entry.refuse(`Expected k ${needsBoth ? 'and' : 'or'} epsilon, or else intensity and length.`);
  }
  const draft: TurbulentDraft = {};
  for (const key of given)
    draft[key] = await read(keys[key]!, TURBULENT_VALUES[key].headings, TURBULENT_VALUES[key].dimension);
  return draft;
}

interface Drafts {
  readonly patches: readonly PatchDraft[];
  readonly initial?: TurbulentDraft;
}

/** Checks the values, and puts them into a k-ε problem. It comes last, since its advice needs the whole case. */
export function withTurbulentValues(
  problem: FlowProblem,
  drafts: Drafts,
  { instants = [0], crew }: Pick<Domain, 'instants' | 'crew'>,
): FlowProblem {
  if (problem.turbulence?.model !== 'k-epsilon') return problem;
  const { Cmu } = problem.turbulence.constants;
  const energy = (intensity: number, speed: number): number => 1.5 * (intensity * speed) ** 2;
  const dissipation = (k: number, length: number): number => (Cmu ** 0.75 * k ** 1.5) / length;

  const speed = typicalSpeed(problem, instants);
  const [k, length] = [energy(USUAL.intensity, speed), USUAL.length * problem.grid.width()];
  const usual = { k, epsilon: dissipation(k, length), intensity: USUAL.intensity, length };
  const suggested = (...keys: Key[]): string =>
    keys.map((key) => `${key}: ${formatNumber(usual[key], 2)}`).join(', ');
  const basis = `which goes with an intensity of ${100 * USUAL.intensity} % at the speed ${formatNumber(speed, 2)}`;

  const valuesOf = (
    draft: TurbulentDraft,
    positionsFor: (field: Field) => Positions,
    localSpeed: ScalarFunction = () => speed,
  ): Partial<TurbulentValues> => {
    for (const key of KEYS) {
      const field = draft[key];
      const advice = `Try ${suggested(key)}${key === 'k' || key === 'epsilon' ? `, ${basis}` : ''}.`;
      if (field)
        checkField(
          restricted(field, (value) => value > 0, 'above zero', advice),
          positionsFor(field),
        );
    }
    if (!draft.intensity || !draft.length) return { k: draft.k?.at, epsilon: draft.epsilon?.at };
    const k = combined(energy, draft.intensity.at, localSpeed);
    return { k, epsilon: combined(dissipation, k, draft.length.at) };
  };

  const flows = fluxBalance(problem).patches;
  const onPatch = (patch: Patch): Patch => {
    const { name, condition } = patch;
    const draft = drafts.patches.find((each) => each.name === name);
    const faces = facesOf(problem, patch);
    const velocity = condition.type === 'inlet' ? condition.velocity : undefined;
    if (draft?.turbulence) {
      const localSpeed =
        velocity && combined((...u) => Math.max(Math.hypot(...u), LEAST_SPEED * speed), ...velocity);
      const { k, epsilon } = valuesOf(draft.turbulence, () => positionsOf(faces, 'centroid'), localSpeed);
      return { ...patch, turbulence: k && epsilon && { k, epsilon } };
    }
    const onlySucks =
      !variesWithTime(condition) &&
      flows.some((flow) => flow.name === name && flow.inflow === 0 && flow.outflow > 0);
    if (velocity && faces.length > 0 && !onlySucks) {
      draft?.entry
        .member('turbulence')
        .refuse(
          `With k-epsilon, an inlet must say how turbulent its flow is. Try turbulence: { ${suggested('intensity', 'length')} }, ` +
            `or { ${suggested('k', 'epsilon')} }.`,
        );
    }
    return patch;
  };
  const turbulence =
    drafts.initial &&
    valuesOf(drafts.initial, (field) => positionsInVolume(problem.grid, 'centre', field, crew));
  return {
    ...problem,
    patches: problem.patches.map(onPatch),
    initial: turbulence ? { ...problem.initial, turbulence } : problem.initial,
  };
}
