/** The turbulence models and their constants, as a problem gives them. */
import type { Convection } from '../schemes/index.js';

export const TURBULENCE_MODELS = [
  'k-epsilon',
  'mixing-length',
  'smagorinsky',
  'dynamic-smagorinsky',
] as const;
export type TurbulenceName = (typeof TURBULENCE_MODELS)[number];

export const DEFAULT_CONSTANTS = {
  /** Of the log law, u⁺ = ln(E y⁺) / κ. */
  kappa: 0.41,
  E: 9,
  /** The turbulent Prandtl number of all scalars. */
  prandtl: 0.9,
  /** Of k-ε. */
  Cmu: 0.09,
  C1: 1.44,
  C2: 1.92,
  sigmaK: 1,
  sigmaEpsilon: 1.3,
  /** Smagorinsky's constant, and van Driest's A⁺. */
  Cs: 0.1,
  vanDriest: 25,
};

export type Constants = Readonly<typeof DEFAULT_CONSTANTS>;

export interface Turbulence {
  readonly model: TurbulenceName;
  readonly constants: Constants;
  /** Of `mixing-length`: the most that it may be. */
  readonly length?: number;
  /** Of `k-epsilon`: the scheme for ln k and ln ε, and a constant C₃ in place of tanh |v / u|. */
  readonly convection?: Convection;
  readonly C3?: number;
  /** Found by the solver: the eddy viscosity through which a prescribed shear acts. */
  readonly shearEddyViscosity?: number;
  /** Of `k-epsilon`, found by the solver: the faint turbulence that is sustained where all other dies out. */
  readonly ambient?: { readonly k: number; readonly epsilon: number };
}

/** Whether the equations are averaged over all eddies. */
export function isMeanFlow(model: TurbulenceName | undefined): boolean {
  return model === 'k-epsilon' || model === 'mixing-length';
}

export function isLargeEddy(settings: Turbulence | undefined): boolean {
  return settings?.model === 'smagorinsky' || settings?.model === 'dynamic-smagorinsky';
}
