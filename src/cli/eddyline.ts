#!/usr/bin/env node
/** The `eddyline` executable. The build runs it once with EDDYLINE_SAVE_BYTECODE set. */
import { fileURLToPath } from 'node:url';
import { loadBundle } from './code-cache.js';

const { main, saveBytecode } = loadBundle(fileURLToPath(new URL('main.cjs', import.meta.url)));
if (process.env.EDDYLINE_SAVE_BYTECODE) process.on('exit', saveBytecode);
void main(process.argv.slice(2));
