import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runCase, type RunEvent } from '../../src/index.js';
import { scratchFolder } from '../support/scratch.js';
import { readColumns } from '../support/tables.js';
import { couette, eddyline } from './execute.js';

const readSummary = (out: string) => JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
const JS = ['--backend', 'js'];

function withEnvironment(name: string, value: string) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

describe('run', () => {
  it('solves, writes its files, and leaves other files alone', async () => {
    const { folder, out } = couette();
    mkdirSync(out);
    writeFileSync(join(out, 'notes.txt'), 'mine');
    const { code, stdout, stderr } = await eddyline([
      'run',
      '--set',
      'U=4',
      folder,
      '--out',
      out,
      '--json',
      ...JS,
    ]);

    expect(code).toBe(0);
    const summary = readSummary(out);
    expect(JSON.parse(stdout)).toEqual(summary);
    expect(summary).toMatchObject({
      format: 1,
      status: 'converged',
      cells: 96,
      steps: 0,
      backend: 'js',
      threads: 1,
      ranks: 1,
    });
    expect(summary.measures).toEqual({ drag: expect.closeTo(1.2, 4), fastest: expect.closeTo(4, 10) });
    expect(summary.positions.fastest[1]).toBe(1);
    expect(summary.expectations).toMatchObject([
      { measure: 'drag', actual: summary.measures.drag, passed: false },
    ]);
    expect(stderr).toContain(`Results are in ${out}`);
    expect(readdirSync(out).sort()).toEqual([...summary.files, 'notes.txt', 'summary.json'].sort());

    const { y, u } = readColumns(join(out, 'profile-across.csv'));
    expect(u).toEqual(y.map((height) => expect.closeTo(4 * height, 4)));
    expect(readColumns(join(out, 'residuals.csv')).residual.at(-1)).toBe(summary.residual);
    const log = readFileSync(join(out, 'run.log'), 'utf8').trim().split('\n');
    expect(log.map((line) => JSON.parse(line).type)).toEqual(
      expect.arrayContaining(['start', 'cycle', 'end']),
    );
  });

  it('keeps its best state and says where the trouble is when it does not converge', async () => {
    const out = scratchFolder();
    const settings = ['--set', 'n=8', '--set', 'solver.maxCycles=1'];
    const { code, stderr } = await eddyline(['run', 'cavity', ...settings, '--out', out, ...JS]);
    expect(code).toBe(3);
    expect(stderr).toMatch(
      /Stalled after 1 cycle .*\n.*maxCycles.\nThe residual was largest in (u|v|continuity) at \([\d.]+, [\d.]+\)/,
    );
    expect(readSummary(out)).toMatchObject({
      status: 'stalled',
      trouble: { cell: [expect.any(Number), expect.any(Number)] },
    });
    expect(readSummary(out).measures.uMin).toBeLessThan(0);
    expect(existsSync(join(out, 'flow.vtr'))).toBe(true);
  });

  it('stops when its signal is aborted', async () => {
    const stop = new AbortController();
    const onEvent = (event: RunEvent) => event.type === 'cycle' && event.cycle === 1 && stop.abort();
    const out = scratchFolder();
    await runCase('cavity', { set: { n: 8 }, backend: 'js', out, signal: stop.signal, onEvent });
    expect(readSummary(out)).toMatchObject({ status: 'interrupted', cycles: 1 });
  });

  it('redraws one progress line on a terminal, and prints no control character of the case', async () => {
    withEnvironment('TERM', 'xterm');
    const { folder, out } = couette({ title: 'a\u001b[2J\u009b\u0007b' });
    const args = ['run', folder, '--out', out, '--json', ...JS];
    const [live, plain] = [await eddyline(args, { isTTY: true }), await eddyline(args)];
    expect(live.stderr).toContain('\r\u001b[K  cycle');
    expect(plain.stderr).toContain('\n  cycle');
    expect(plain.stderr + plain.stdout).not.toMatch(/[^\P{Cc}\n]/u);
    expect(JSON.parse(plain.stdout)).toEqual(readSummary(out));
  });

  it('says that it runs wasm when there is no compiler, and refuses native', async () => {
    const { folder, out } = couette();
    withEnvironment('CC', join(folder, 'no-compiler'));
    withEnvironment('EDDYLINE_CACHE', join(folder, 'cache'));
    expect(await eddyline(['run', folder, '--out', out, '--backend', 'native'])).toMatchObject({ code: 2 });
    expect(existsSync(out)).toBe(false);
    expect(await eddyline(['run', folder, '--out', out])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Warning: .*wasm/),
    });
    expect(readSummary(out).backend).toBe('wasm');
  });

  it('reports a results folder that cannot be written before it solves', async () => {
    const { folder } = couette();
    const { code, stderr } = await eddyline(['run', folder, '--out', join(folder, 'case.json'), ...JS]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/^Cannot write results into .*--out\.\n$/);
  });
});

describe('check', () => {
  it('describes a case given as a folder or a file, and writes nothing', async () => {
    const { folder } = couette();
    expect((await eddyline(['check', folder])).stdout).toMatch(
      /Couette flow: 8 × 12 cells[^]*periodic[^]*about \d+ MB/,
    );
    const { stdout } = await eddyline(['check', join(folder, 'case.json'), '--json']);
    const { cells, axes } = JSON.parse(stdout);
    expect(cells).toBe(96);
    expect(axes[1].widths[1] / axes[1].widths[0]).toBeCloseTo(3, 10);
    expect(readdirSync(folder)).toEqual(['case.json']);
  });
});

describe('validate', () => {
  it('exits with 1 if an expectation is missed', async () => {
    const { folder, out } = couette();
    const result = await eddyline(['validate', folder, '--set', 'U=2.001', '--out', out, ...JS]);
    expect(result).toMatchObject({ code: 1, stdout: expect.stringMatching(/MISSED.*Validation failed/s) });
  });

  it('gives each case a folder, and leaves out large ones if asked to be quick', async () => {
    const { folder, out } = couette();
    const { code, stdout } = await eddyline([
      'validate',
      folder,
      'cavity-3d',
      folder,
      '--quick',
      '--out',
      out,
      '--json',
      ...JS,
    ]);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: true,
      runs: [{ cells: 96 }, { cells: 96 }],
      skipped: ['cavity-3d'],
    });
    expect(readdirSync(out).filter((name) => name !== 'gallery.html')).toHaveLength(2);
    expect(JSON.parse(stdout).gallery).toBe(join(out, 'gallery.html'));
  });

  it('solves nothing if any case has a mistake', async () => {
    const { folder, out } = couette();
    expect(await eddyline(['validate', folder, couette({ fluid: {} }).folder, '--out', out])).toMatchObject({
      code: 2,
    });
    expect(existsSync(out)).toBe(false);
  });
});

it.each([
  ['', /Name a command/],
  ['rum cavity', /Did you mean run/],
  ['run', /Write: eddyline run <case>/],
  ['sweep cavity', /Write: eddyline sweep <case> <values..>.*Re=100,400/s],
  ['run cavity extra', /Unknown argument: extra/],
  ['run cavity -- extra', /Unknown argument: extra/],
  ['--set Re=1 run cavity extra', /Unknown argument: extra/],
  ['run cavity --thread 2', /Unknown argument: thread/],
  ['check cavity --out here', /Unknown argument: out/],
  ['run cavity --out a --out b', /more than once/],
  ['run cavity --out', /out/],
  ['run cavity --backend abacus', /"auto", "native", "wasm", "js"/],
  ['run cavity --threads many', /whole number/],
  ['run cavity --set Re', /key=value/],
  ['run cavity --set Ree=1', /Ree/],
  ['run cavity --set n=1000000', /memory/],
  ['run cavty', /no case "cavty".*cavity, cavity-3d/],
  ['validate cavity-3d --quick', /No case is quick/],
])('refuses "eddyline %s" with exit code 2', async (line, message) => {
  const { code, stdout, stderr } = await eddyline(line.split(' ').filter(Boolean));
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

it('explains itself', async () => {
  expect(await eddyline(['run', '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--threads'),
  });
});
