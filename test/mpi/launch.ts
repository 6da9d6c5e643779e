/** Starts ranks on this machine. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { build } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';
import { ROOT } from '../../scripts/project.js';

const runs = (program: string) => spawnSync(program, ['--version']).status === 0;

export const hasMpi = runs('mpirun') && runs('mpicc');

export const NEEDS_MPI = "(needs Debian's openmpi-bin and libopenmpi-dev)";

/** Lets Open MPI run more ranks than there are cores, in a container, through shared memory alone. */
const SETTINGS = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_MCA_hwloc_base_binding_policy: 'none',
  OMPI_MCA_mpi_yield_when_idle: '1',
  OMPI_MCA_btl: 'self,vader',
};

/** The path of a program of this folder, which is bundled for the tests around the call. */
export function bundled(name: string) {
  // Only from inside the checkout does the bundle find the packages.
  const outfile = join(ROOT, 'output', `${name}-${process.pid}.mjs`);
  const entryPoints = [join(import.meta.dirname, `${name}.ts`)];
  beforeAll(() =>
    build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', packages: 'external' }).then(
      () => {},
    ),
  );
  afterAll(() => rmSync(outfile, { force: true }));
  return outfile;
}

/** Each group is a number of ranks, and the arguments of their Node processes. */
export function start(groups: [ranks: number, args: string[]][], env = {}) {
  const commands = groups.flatMap(([ranks, args]) => [':', '-n', String(ranks), process.execPath, ...args]);
  // Ranks that wait for each other for ever must not outlive the test.
  return spawn('mpirun', ['--timeout', process.env.MPI_TEST_SECONDS ?? '110', ...commands.slice(1)], {
    env: { ...process.env, ...SETTINGS, ...env },
  });
}

export async function outcomeOf(launcher: ReturnType<typeof start>) {
  const [stdout, stderr, [code]] = await Promise.all([
    text(launcher.stdout),
    text(launcher.stderr),
    once(launcher, 'close'),
  ]);
  return { code, stdout, stderr };
}

export function mpirun(ranks: number, args: string[], env = {}) {
  return outcomeOf(start([[ranks, args]], env));
}
