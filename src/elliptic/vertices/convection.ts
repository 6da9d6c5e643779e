/** The compact scheme with a velocity. It needs the true derivatives of the coefficients, and stores its weights. */
import type { ScalarFunction } from '../../grid/functions.js';
import type { Grid } from '../../grid/grid.js';
import type { GridStore } from '../../grid/store.js';
import type { Expr } from '../../kernel/expression.js';
import { memoised } from '../../kernel/memoised.js';
import { field } from '../../kernel/variables.js';
import { assignment } from '../../kernel/vectors.js';
import { source } from '../fields.js';
import { compactScheme, constantJet, type CompactScheme, type Jet } from '../operators/compact.js';
import { differenceOperator, differencesOf } from '../operators/differences.js';
import { evaluatedStencil, offCentre } from '../operators/stencil.js';
import type { EllipticProblem } from '../problem.js';
import { constantDiffusivity } from './coefficients.js';
import { derivativesOf, samplerOf, slopeOf, type Sampler } from './derivatives.js';
import { innerVertices } from './layout.js';
import { loadConstants, type Scheme } from './schemes.js';

interface Coefficient {
  readonly sample: Sampler;
  readonly isUniform?: boolean;
}

const zero: ScalarFunction = Object.assign(() => 0, { isUniform: true });

/** A variable K, which must be isotropic, is divided out: −∇²φ + (v − ∇K) / K · ∇φ = s / K. */
function coefficientsOn(
  grid: Grid,
  problem: EllipticProblem,
  dividesOutK: boolean,
): { velocity: Coefficient[]; source: Coefficient } {
  const given = (valueAt = zero): Coefficient => ({
    sample: samplerOf(grid, valueAt),
    isUniform: valueAt.isUniform,
  });
  const [velocity, source] = [
    grid.directions.map((a) => given(problem.velocity?.[a])),
    given(problem.source),
  ];
  if (!dividesOutK) return { velocity, source };

  const K = samplerOf(grid, problem.diffusivity[0]);
  const overK = ({ sample }: Coefficient, less?: Sampler): Coefficient => ({
    sample(shift) {
      const [divisors, subtracted] = [K(shift), less?.(shift)];
      return sample(shift).map((value, n) => divisors[n] && (value - (subtracted?.[n] ?? 0)) / divisors[n]);
    },
  });
  return { velocity: velocity.map((v, axis) => overK(v, slopeOf(grid, K, axis))), source: overK(source) };
}

const temporaryField = memoised((n: number) => field(`coefficient ${n}`));

/** Coefficients and their derivatives as fields, which serve for one kernel and are then freed. */
class CoefficientFields {
  private readonly fields: Expr[] = [];

  constructor(private readonly store: GridStore) {}

  valueOf({ sample }: Coefficient): Jet {
    return constantJet(this.load(sample()));
  }

  jetOf(coefficient: Coefficient): Jet {
    const jet = this.valueOf(coefficient);
    if (coefficient.isUniform) return jet;
    const { grid } = this.store;
    const byAxis = grid.directions.map((a) =>
      derivativesOf(grid, coefficient.sample, a).map((each) => this.load(each)),
    );
    return { ...jet, slope: byAxis.map(([first]) => first), curvature: byAxis.map(([, second]) => second) };
  }

  free(): void {
    for (const variable of this.fields) this.store.release(variable);
  }

  private load(values: Float64Array): Expr {
    const variable = temporaryField(this.fields.length);
    this.fields.push(variable);
    this.store.of(variable).write(values);
    return variable;
  }
}

export function compactConvection(problem: EllipticProblem): Scheme {
  const constants = constantDiffusivity(problem);
  const schemeOn = (store: GridStore, velocity: readonly Jet[]): CompactScheme =>
    compactScheme(differencesOf(store.grid), loadConstants(store, constants ?? [1, 1, 1]), velocity);
  return {
    operator(store) {
      const fields = new CoefficientFields(store);
      const { velocity } = coefficientsOn(store.grid, problem, !constants);
      const jets = velocity.map((v) => fields.jetOf(v));
      const neighbours = offCentre(schemeOn(store, jets).stencil);
      const stored = evaluatedStencil('compact', neighbours, store, innerVertices(store.grid));
      fields.free();
      return differenceOperator(store.grid, stored);
    },
    loadSource(store) {
      const fields = new CoefficientFields(store);
      const given = coefficientsOn(store.grid, problem, !constants);
      // The weighting reads no derivatives of the velocity.
      const values = given.velocity.map((v) => fields.valueOf(v));
      const weighted = schemeOn(store, values).weighted(fields.jetOf(given.source));
      store.bind(assignment(source, weighted), innerVertices(store.grid)).run();
      fields.free();
    },
  };
}
