#!/usr/bin/env node
/** The `eddyline` executable. The build runs it once with EDDYLINE_SAVE_BYTECODE set. */
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { loadBundle } from './code-cache.js';

const { main, saveBytecode } = loadBundle(fileURLToPath(new URL('main.cjs', import.meta.url)));
if (process.env.EDDYLINE_SAVE_BYTECODE) process.on('exit', saveBytecode);
else if (process.versions.v8.startsWith('11.')) {
  // Most JavaScript here runs once. Left alone, Node 20's compiler spends more time on it than the solver takes, and
  // crowds it off a small machine. Saved bytecode holds only under the usual flags, so this comes after loading.
  setFlagsFromString('--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=200');
  // Once it has seen a few triples last, it would put millions of fleeting ones among the old objects: 100 MB of litter.
  setFlagsFromString('--no-allocation-site-pretenuring');
}
void main(process.argv.slice(2));
