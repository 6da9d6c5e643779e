/**
 * What keeps a coupled smoother stable. Its linearisation freezes the flow that carries momentum, and
 * neighbouring lines move at once, so it needs a larger diagonal and less than a full step.
 */
import type { FlowEquations } from '../../flow/equations.js';
import { flux } from '../../flow/fields.js';
import type { GridStore } from '../../grid/store.js';
import { min, sum } from '../../kernel/arithmetic.js';
import type { Expr, Operand } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { parameter } from '../../kernel/variables.js';

export interface Damping {
  /** The diagonal grows by this share of the flow into the control volume, */
  readonly convection: number;
  /** of the differences to the neighbouring fluxes, which stand for the term δu·∇u that is left out, */
  readonly shear: number;
  /** and of the flow that the problem's speed would cause, which holds back still fluid beside a fast stream. */
  readonly speed: number;
  /** The shares of the corrections that are applied. Full steps let pressure waves grow on long cells. */
  readonly fluxStep: number;
  readonly pressureStep: number;
}

export const damping = {
  convection: parameter('convection damping'),
  shear: parameter('shear damping'),
  speed: parameter('speed damping'),
  fluxStep: parameter('flux step'),
  pressureStep: parameter('pressure step'),
} satisfies Record<keyof Damping, Expr>;

export function setDamping(store: GridStore, values: Damping, speed: number): void {
  for (const name of Object.keys(damping) as (keyof Damping)[]) {
    store.set(damping[name], name === 'speed' ? values.speed * speed : values[name]);
  }
}

/** What is added to the diagonal of a face's momentum equation. Diffusion needs none of it. */
export function addedDiagonal(
  equations: FlowEquations,
  axis: number,
  convection: Operand = damping.convection,
): Expr {
  const { directions, metrics } = equations;
  const differences = sum(directions, (a) => {
    const difference = f`abs(${flux[axis]} - ${flux[axis].previous(a)})`;
    return f`${difference} + ${difference.next(a)}`;
  });
  const smallestFace = directions.map((a) => metrics.faceArea(a)).reduce((a, b) => min(a, b));
  return equations.perFlux(
    axis,
    f`${convection} * ${equations.transport(axis).inflow()} + ${damping.shear} * ${differences}
      + ${damping.speed} * ${smallestFace}`,
  );
}
