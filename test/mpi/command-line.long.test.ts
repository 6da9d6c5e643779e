/** The executable under mpirun: its files, its resumes, and its ways of ending. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ensureBuilt, EXECUTABLE } from '../../scripts/project.js';
import { hasVtk, readCells } from '../formats/read-vtk.js';
import { SWINGING, Workplace } from '../io/support.js';
import { hasMpi, mpirun, NEEDS_MPI, outcomeOf, start } from './launch.js';

const STEADY = {
  grid: { x: { range: [0, 1], cells: 9 }, y: { range: [0, 1], cells: 10 } },
  fluid: { viscosity: 0.1 },
  boundaries: { default: 'wall', lid: { side: 'ymax', type: 'wall', velocity: [1, 0] } },
  measure: { eddy: { min: 'psi' }, drag: { force: 'lid', direction: [1, 0] } },
};

const JS = { backend: 'js' };

const command = (place: Workplace, ...more: string[]) => [
  ...[EXECUTABLE, 'run', place.folder, '--out', place.out, '--json'],
  ...(more.includes('--backend') ? more : ['--backend', 'js', ...more]),
];

async function runOn(ranks: number, place: Workplace, ...more: string[]) {
  const { code, stdout, stderr } = await mpirun(ranks, command(place, ...more));
  expect(code, stderr).toBe(0);
  return { summary: JSON.parse(stdout), stderr };
}

const near = (value) =>
  typeof value === 'number'
    ? expect.closeTo(value, 7)
    : Array.isArray(value)
      ? value.map(near)
      : Object.fromEntries(Object.entries(value).map(([key, each]) => [key, near(each)]));

const occurrences = (text: string, part: string) => text.split(part).length - 1;

describe.skipIf(!hasMpi)(`under mpirun ${NEEDS_MPI}`, () => {
  beforeAll(ensureBuilt);

  it.each(['native', 'wasm'])(
    'two ranks give the results of one on %s, and one of them talks',
    async (backend) => {
      const place = new Workplace(STEADY, JS);
      const { measures, cycles } = await place.run();
      const { summary, stderr } = await runOn(2, place, '--backend', backend);
      expect(summary).toMatchObject({
        status: 'converged',
        ranks: 2,
        threads: 1,
        backend,
        cycles,
        measures: near(measures),
      });
      expect(summary).toEqual(JSON.parse(place.text('summary.json')));
      expect(occurrences(stderr, 'Converged')).toBe(1);
      expect(summary.files).toEqual(expect.arrayContaining(['flow.pvtr', 'report.html', 'checkpoint.bin']));
      expect(existsSync(join(place.out, 'flow.vtr'))).toBe(false);
    },
  );

  const axis = (cells: number) => ({ range: [0, 1], cells });

  it.skipIf(!hasVtk).each([
    ['vts', '2×', { x: axis(7), y: axis(4), z: axis(4), map: ['x + 0.2 * y * z', 'y', 'z'] }],
    ['vtr', '1×2×2', { x: axis(3), y: axis(7), z: axis(9), periodic: ['z'] }],
  ])("VTK's own reader joins the pieces of a .p%s file (needs python3-vtk9)", async (kind, blocks, grid) => {
    const initial = { velocity: ['sin(9 * y * z)', 'x * z', 'x * y'] };
    const time = { end: 0.01, step: 0.01, method: 'fractional-step' };
    const flow = { grid, fluid: STEADY.fluid, boundaries: { default: 'wall' }, initial, time };
    const place = new Workplace({ ...flow, solver: { tolerance: 1e-12 } }, JS);
    await place.run();
    const whole = readCells(join(place.out, `flow.${kind}`));
    expect((await runOn(4, place)).stderr).toContain(`Blocks: ${blocks}`);
    expect(readCells(join(place.out, `flow.p${kind}`))).toEqual(near(whole));
  });

  it('a run in time goes on with other numbers of ranks, and with none', async () => {
    const flow = { ...SWINGING, time: { end: 'end', step: 0.125 }, solver: { tolerance: 1e-10 } };
    const [straight, place] = [0, 1].map(() => new Workplace(flow, JS));
    const expected = await straight.run();

    await place.run({ set: { end: 0.25 } });
    await runOn(3, place, '--resume', '--set', 'end=0.5');
    await runOn(2, place, '--resume', '--set', 'end=0.75');
    expect(readdirSync(join(place.out, 'pieces')).sort()).toEqual(
      ['average_0', 'average_1', 'flow_0', 'flow_1'].map((name) => `${name}.vtr`),
    );
    const summary = await place.run({ resume: true });

    expect(summary).toMatchObject({ steps: expected.steps, measures: near(expected.measures), warnings: [] });
    expect(place.rows('history.csv')).toEqual(near(straight.rows('history.csv')));
    expect(place.cellArray('average.vtr', 'velocity')).toEqual(
      near(straight.cellArray('average.vtr', 'velocity')),
    );
    expect(readdirSync(join(place.out, 'pieces'))).toEqual([]);
    const files = place.snapshots().map(({ file }) => file);
    expect(files.map((file) => file.split('.')[1])).toEqual(['vtr', 'vtr', 'pvtr', 'pvtr', 'vtr']);
    if (!hasVtk) return;
    const alone = readCells(join(straight.out, straight.snapshots()[2].file));
    expect(readCells(join(place.out, files[2]))).toEqual(near(alone));
  });

  it('a steady run that ran out of cycles exits 3, and goes on with other ranks', async () => {
    const place = new Workplace(STEADY, JS);
    const { measures } = await place.run();
    const { code, stdout } = await mpirun(2, command(place, '--set', 'solver.maxCycles=1'));
    expect(code).toBe(3);
    expect(JSON.parse(stdout).trouble.cell).toHaveLength(2);
    const { summary } = await runOn(3, place, '--resume');
    expect(summary.measures.eddy).toBeCloseTo(measures.eddy, 5);
  });

  it('a signal to any rank stops all, with results', async () => {
    const place = new Workplace(SWINGING);
    const signalSelf = `process.on('newListener', (name) => name === 'SIGTERM' && setTimeout(() => process.kill(process.pid)))`;
    const args = command(place, '--set', 'end=1e6');
    const { code, stdout } = await outcomeOf(
      start([
        [1, args],
        [1, ['--import', `data:text/javascript,${signalSelf}`, ...args]],
      ]),
    );
    expect(code).toBe(130);
    expect(JSON.parse(stdout)).toMatchObject({ status: 'interrupted', ranks: 2 });
    expect(existsSync(join(place.out, 'checkpoint.bin'))).toBe(true);
  });

  it('a signal that reaches another rank between the runs of validate is no missed expectation', async () => {
    const signalAtOnce = `process.on('newListener', (name) => name === 'SIGTERM' && queueMicrotask(() => process.emit(name)))`;
    const args = command(new Workplace(STEADY)).with(1, 'validate');
    const { code, stdout } = await outcomeOf(
      start([
        [1, args],
        [1, ['--import', `data:text/javascript,${signalAtOnce}`, ...args]],
      ]),
    );
    expect(code).toBe(130);
    expect(JSON.parse(stdout)).toMatchObject({ passed: false, interrupted: true, runs: [] });
  });

  it('validate judges once', async () => {
    const place = new Workplace({ ...STEADY, expect: [{ measure: 'eddy', value: 5, tolerance: 0.1 }] });
    const { code, stdout } = await mpirun(2, command(place).with(1, 'validate'));
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ passed: false, runs: [{ ranks: 2 }] });
  });

  describe('all ranks end with exit code 2 and one message', () => {
    const expectFailure = ({ code, stdout, stderr }, message: string) => {
      expect({ code, stdout, messages: occurrences(stderr, message) }, stderr).toEqual({
        code: 2,
        stdout: '',
        messages: 1,
      });
    };

    it('if all find a mistake', async () => {
      expectFailure(
        await mpirun(3, command(new Workplace(STEADY), '--set', 'fluid.viscosity=-1')),
        'fluid.viscosity',
      );
    });

    it('if the leader alone fails', async () => {
      const place = new Workplace(STEADY);
      writeFileSync(place.out, '');
      expectFailure(await mpirun(2, command(place)), 'Cannot write results');
    });

    it('if others alone fail', async () => {
      const place = new Workplace(STEADY);
      for (const rank of [1, 2])
        mkdirSync(join(place.out, 'pieces', `flow_${rank}.vtr`), { recursive: true });
      const outcome = await mpirun(3, command(place));
      expectFailure(outcome, 'Cannot write results');
      expect(outcome.stderr).toMatch(/Rank [12]: Cannot write/);
      expect(existsSync(join(place.out, 'checkpoint.bin'))).toBe(true);
    });

    it('if the checkpoint is damaged in the part that the last rank checks', async () => {
      const place = new Workplace(STEADY, JS);
      await place.run();
      const bytes = readFileSync(join(place.out, 'checkpoint.bin'));
      bytes[bytes.length - 50] ^= 1;
      writeFileSync(join(place.out, 'checkpoint.bin'), bytes);
      const before = place.contents();
      const outcome = await mpirun(3, command(place, '--resume'));
      expectFailure(outcome, 'checkpoint.bin" is damaged');
      expect(place.contents()).toEqual(before);
    });

    it('if they have different cases', async () => {
      const args = command(new Workplace(STEADY));
      const launcher = start([
        [1, args],
        [1, [...args, '--set', 'fluid.viscosity=1']],
      ]);
      expectFailure(await outcomeOf(launcher), 'different cases');
    });

    it("without MPI's compiler", async () => {
      const place = new Workplace(STEADY);
      expectFailure(
        await mpirun(2, command(place), { MPICC: join(place.folder, 'absent') }),
        'name it in MPICC',
      );
    });

    it('for a sweep', async () => {
      const args = command(new Workplace(STEADY), 'fluid.viscosity=1,2').with(1, 'sweep');
      expectFailure(await mpirun(2, args), 'runs on one rank');
    });
  });
});
