/** The `convection` section. */
import { schemes, type SchemeName } from '../../flow/schemes/index.js';
import type { Entry } from '../document/entry.js';
import { notAvailable } from '../wording.js';

const DEFAULT_SCHEME: SchemeName = 'quick';
const UNAVAILABLE_SCHEMES = ['linear-upwind', 'van-leer', 'van-albada', 'minmod', 'smart', 'vonos'];

export function readConvection(entry: Entry): SchemeName {
  const names = Object.keys(schemes) as SchemeName[];
  const { tree } = entry;
  const chosen =
    tree.kind === 'map' && tree.members.has('kappa')
      ? entry.refuse(`${notAvailable('The kappa scheme')} Choose from: ${names.join(', ')}.`)
      : entry.choice('scheme', names, UNAVAILABLE_SCHEMES);
  return chosen ?? DEFAULT_SCHEME;
}
