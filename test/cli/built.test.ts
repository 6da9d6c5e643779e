/** The executable and the library as users get them, from dist/. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ensureBuilt, EXECUTABLE, ROOT } from '../../scripts/project.js';
import { scratchFolder } from '../support/scratch.js';
import { couette } from './execute.js';

beforeAll(ensureBuilt);

/** Units are a bundle of their own. */
const WITH_UNITS = { fluid: { viscosity: '1000 cm^2/s' } };

it.each(['native', 'wasm'])('npm start runs %s, with JSON alone on standard output', (backend) => {
  const { folder } = couette(WITH_UNITS);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
  const command = `npm --prefix "${ROOT}." start -- run . --json --backend ${backend}`;
  const { stdout, stderr } = spawnSync(command, { cwd: folder, env, shell: true, encoding: 'utf8' });
  const summary = readFileSync(join(folder, 'output', basename(folder), 'summary.json'), 'utf8');
  expect(stdout, stderr).toBe(summary);
  expect(JSON.parse(stdout)).toMatchObject({ backend, expectations: [{ passed: true }] });
});

it.skipIf(process.platform === 'win32')('writes its results on Ctrl-C', async () => {
  const out = scratchFolder();
  const run = spawn(process.execPath, [
    EXECUTABLE,
    'run',
    'cavity',
    '--set',
    'n=128',
    '--backend',
    'js',
    '--out',
    out,
  ]);
  run.stderr.once('data', () => run.kill('SIGINT'));
  expect(await once(run, 'close')).toEqual([130, null]);
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).status).toBe('interrupted');
});

it('is a typed library with few exports', () => {
  const { folder } = couette(WITH_UNITS);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'eddyline'), 'junction');
  const program = `
    import * as eddyline from 'eddyline';
    const { summary } = await eddyline.runCase('.', { set: { U: 1 }, backend: 'wasm' });
    const drag: number | null = summary.measures.drag;
    // @ts-expect-error
    const unknown: eddyline.RunOptions = { backend: 'abacus' };
    console.log(JSON.stringify([Object.keys(eddyline), drag]));`;
  writeFileSync(join(folder, 'use.mts'), program);
  const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--skipDefaultLibCheck',
    'use.mts',
  );
  expect(JSON.parse(node('use.mjs'))).toEqual([
    ['InputError', 'checkCase', 'runCase', 'validateCases', 'version'],
    expect.closeTo(0.3, 4),
  ]);
});
