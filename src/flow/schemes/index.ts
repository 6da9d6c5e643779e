/** The convection schemes, by the names that cases use. */
import { central } from './central.js';
import { hybrid } from './hybrid.js';
import { quick } from './quick.js';
import type { Scheme } from './scheme.js';
import { upwind } from './upwind.js';

export const schemes = { quick, central, upwind, hybrid } satisfies Record<string, Scheme>;

export type SchemeName = keyof typeof schemes;
