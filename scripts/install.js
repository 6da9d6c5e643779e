/** Installs the packages if they are missing, so that `npm test` works on a new clone. */
import { ensureInstalled } from './project.js';

ensureInstalled();
