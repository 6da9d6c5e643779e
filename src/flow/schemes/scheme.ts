import type { Expr } from '../../kernel/expression.js';

/**
 * The values around a control volume's side, named by the direction of the flow through it.
 *
 *     far ────── farGap ────── up ── reach ──┃────── down
 *                              └──────── gap ────────┘
 */
export interface Stencil {
  readonly far: Expr;
  readonly up: Expr;
  readonly down: Expr;
  readonly farGap: Expr;
  readonly gap: Expr;
  readonly reach: Expr;
  /** Diffusion over convection at this side: the inverse of the cell Péclet number. */
  readonly inversePeclet: Expr;
}

/** The value that the flow carries through the side. */
export type Scheme = (stencil: Stencil) => Expr;
