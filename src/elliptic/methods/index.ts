/** The methods, by the names that `solver.method` takes. */
import type { Method } from '../problem.js';
import { blackBox, factorThree, sawtooth } from './black-box.js';
import { boundaryFitted } from './boundary-fitted.js';
import { compact } from './compact.js';
import { compactFmg } from './compact-fmg.js';
import { compactStaggered } from './compact-staggered.js';
import { curvilinearFas } from './curvilinear-fas.js';
import { defectStepped } from './defect-step.js';
import { levelSet } from './level-set.js';
import { multigrid } from './multigrid.js';
import { sineTransform, streamedSineTransform } from './sine-transform.js';
import { stretchedCompact } from './stretched-compact.js';
import { tauExtrapolated } from './tau-extrapolation.js';

export const METHODS: Readonly<Record<string, Method>> = {
  'sine-transform': sineTransform,
  'streamed-sine-transform': streamedSineTransform,
  multigrid,
  'black-box': blackBox,
  sawtooth,
  'factor-three': factorThree,
  'boundary-fitted': boundaryFitted,
  'level-set': levelSet,
  'curvilinear-fas': curvilinearFas,
  'compact-staggered': compactStaggered,
  compact,
  'compact-fmg': compactFmg,
  'defect-step': defectStepped,
  'stretched-compact': stretchedCompact,
  'tau-extrapolation': tauExtrapolated,
};
