import type { Triple } from '../grid/vector.js';

/** What measuring gives: a value, with its position if it was searched for, or the reason why there is none. */
export type Reading = { readonly value: number; readonly position?: Triple } | { readonly missing: string };
