/** `npm start [-- ARGS]`: builds if need be, then runs eddyline; without arguments, on the cavity. */
import { createRequire } from 'node:module';
import { ensureBuilt, EXECUTABLE } from './project.js';

ensureBuilt();
// npm moves to the package's folder, but paths mean what they meant where the user typed them.
process.chdir(process.env.INIT_CWD ?? '.');
const args = process.argv.slice(2);
const onlyOptions = args.length === 0 || /^--(set|out|backend|threads|json)\b/.test(args[0]);
if (onlyOptions && !args.some((arg) => ['run', 'check', 'validate'].includes(arg))) {
  process.argv.splice(2, 0, 'run', 'cavity');
}
createRequire(import.meta.url)(EXECUTABLE);
