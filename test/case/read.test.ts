import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CUBE, inlet, mistakes, read, UNIT_AXIS } from './support.js';

const STEP = `title: 2D step
parameters: { nx: 3 * ny / 2, Re: 8e2, ny: 4 }
grid:
  x:
    - { range: [0, 7], cells: 3, cluster: { at: start, ratio: 4 } }
    - { range: [7, 10], cells: nx / 2 }
  y: { range: [-0.5, 0.5], cells: ny }
fluid: { viscosity: 1 / Re }
boundaries:
  floor: { side: ymin, type: wall }
  entry: { side: xmin, where: y > 0, type: inlet, velocity: [24 * y * (0.5 - y), 0] }
  exit: { side: xmax, type: outlet, pressure: 2 * y }
  default: wall
convection: central
solver: { cycle: V, levels: 2, accelerate: false, tolerance: 1e-9, maxCycles: 2 * ny }
initial: { velocity: [x, y], pressure: x + y }
output: { profiles: { middle: { along: [[7, -0.5], [7, 0.5]] } } }
measure:
  ratio: { formula: bubble / Re }
  bubble: { reattachment: floor }
  energy: { mean: (u^2 + v^2) / Re, over: exit, weight: flux }
expect:
  - { measure: bubble, value: -6, tolerance: 1%, when: Re == 800, source: Gartling 1990 }
  - { measure: bubble, value: 1 / (Re - 800), tolerance: 0.5, when: Re < 800 }
  - { measure: ratio, value: 0, tolerance: 1e-3 }
`;

const withX = (x, more = '') => ({ grid: `{ x: ${x}, y: ${UNIT_AXIS}${more} }` });
const withPatch = (patch) => ({ boundaries: `{ default: wall, b: { ${patch} } }` });
const withMeasure = (measure) => ({ measure: `{ m: { ${measure} } }` });
const withExpectation = (item) => ({ ...withMeasure('max: u'), expect: `[{ ${item} }]` });

describe('a sound case', () => {
  test('gives the grid, the patches and the settings', async () => {
    const { title, parameters, problem, solver, warnings } = await read(STEP);
    expect([title, parameters, warnings]).toEqual(['2D step', { nx: 6, Re: 800, ny: 4 }, []]);
    // Widths 1, 2, 4 make the ratio 4 and the length 7.
    [0, 1, 3, 7, 8, 9, 10].forEach((x, i) => expect(problem.grid.axes[0].vertex(i)).toBeCloseTo(x, 12));
    expect([problem.viscosity, problem.convection]).toEqual([1 / 800, 'central']);
    expect(problem.patches.map(({ name }) => name)).toEqual(['default', 'floor', 'entry', 'exit']);
    const [, , entry, exit] = problem.patches;
    expect([entry.where([0, 0.1, 0]), entry.where([0, -0.1, 0])]).toEqual([true, false]);
    expect(entry.condition.velocity.map((component) => component([0, 0.25, 0]))).toEqual([1.5, 0]);
    expect(exit.condition.pressure([10, 0.25, 0])).toBe(0.5);
    expect(problem.initial.pressure([2, 0.25, 0])).toBe(2.25);
    expect(solver).toEqual({ cycle: 'V', levels: 2, accelerate: false, tolerance: 1e-9, maxCycles: 8 });
  });

  test('gives the measures, the profiles and the expectations that apply', async () => {
    const { measures, profiles, expectations } = await read(STEP);
    const [ratio, bubble, energy] = measures;
    expect([ratio.formula.names, ratio.formula.evaluate([1600])]).toEqual([['bubble'], 2]);
    expect(bubble).toEqual({ name: 'bubble', kind: 'reattachment', patch: 'floor' });
    expect(energy).toMatchObject({ kind: 'mean', over: 'exit', weight: 'flux' });
    expect([energy.field.names, energy.field.evaluate([20, 20])]).toEqual([['u', 'v'], 1]);
    expect(profiles[0].along.flat()).toEqual([7, -0.5, 0, 7, 0.5, 0]);
    expect(expectations).toEqual([
      { measure: 'bubble', value: -6, tolerance: 0.06, source: 'Gartling 1990' },
      { measure: 'ratio', value: 0, tolerance: 1e-3 },
    ]);
  });

  test('may be JSON, indented with tabs, with one cell across and no boundary', async () => {
    const grid = {
      x: { range: [0, 1], cells: 1 },
      y: { range: [0, 2], cells: '2 + 1' },
      periodic: ['x', 'y'],
    };
    const json = { grid, fluid: { viscosity: 1e-7 }, forcing: { bulkVelocity: [2, 0] } };
    const { problem } = await read(JSON.stringify(json, null, '\t'));
    expect(problem).toMatchObject({ viscosity: 1e-7, patches: [] });
    expect(problem.bulkVelocity.map((component) => component([0, 0, 0]))).toEqual([2, 0]);
    expect(problem.grid.cells).toEqual([1, 3, 1]);
  });

  test('may use any name, as a name', async () => {
    const { parameters, measures } = await read({
      parameters: '{ __proto__: 2, constructor: 2 * __proto__, n: constructor, Re: 1 }',
      measure: '{ toString: { max: u }, valueOf: { formula: toString * __proto__ } }',
    });
    expect(Object.entries(parameters).flat()).toEqual(['__proto__', 2, 'constructor', 4, 'n', 4, 'Re', 1]);
    expect(measures[1].formula.evaluate([3])).toBe(6);
  });

  test.each([
    ['rounding through a wall', withPatch('side: xmax, type: wall, velocity: [sin(pi * x), 0]')],
    ['NaN off the patch', inlet('[sqrt(y - 0.5), 0]', ', where: y > 0.5')],
    ['a pole that no face of the component meets', { forcing: '{ acceleration: [1 / y, 1 / x] }' }],
    ['an inlet that only slides', { boundaries: '{ default: { type: inlet, velocity: [sin(pi * x), 0] } }' }],
    ['a probe on the boundary but for rounding', withMeasure('value: p, at: [3 * 0.1 / 0.3, 0]')],
    ['no-break spaces', { fluid: '\n\u00A0\u00A0viscosity:\u00A01' }],
    ['aliases', { grid: `{ x: &axis ${UNIT_AXIS}, y: *axis }` }],
    ['empty sections', { solver: '', measure: '', expect: '', output: '', title: '' }],
  ])('may have %s', async (_, sections) => {
    expect((await read(sections)).warnings).toEqual([]);
  });

  test('warns of a hidden patch, and of scaled fluxes', async () => {
    const hidden = '{ default: wall, a: { side: xmin, type: symmetry }, b: { side: xmin, type: wall } }';
    expect((await read({ boundaries: hidden })).warnings).toEqual([
      expect.stringMatching(/boundaries.a: Later/),
    ]);
    const uneven = '{ default: { type: inlet, velocity: [1 + 0.002 * x, 0] } }';
    expect((await read({ boundaries: uneven })).warnings).toEqual([
      expect.stringMatching(/by 0.2 %.*scaled/),
    ]);
  });
});

describe('one mistake gives one message', () => {
  // prettier-ignore
  test.each([
    [{ fluid: '{ viscocity: 1 }' }, 'fluid.viscocity', /Did you mean "viscosity"/],
    [{ fluid: '{ nu: 1 }' }, 'fluid.nu', /Did you mean "viscosity"/],
    [{ fluid: null }, 'fluid', /missing/],
    [{ fluid: '0.01' }, 'fluid', /Expected keys.*viscosity/],
    [{ fluid: '{ viscosity: 0 }' }, 'fluid.viscosity', /above zero/],
    [{ fluid: '{ viscosity: 1 / re }' }, 'fluid.viscosity', /Did you mean "Re"/],
    [{ fluid: '{ viscosity: x }' }, 'fluid.viscosity', /cannot depend on the position/],
    [{ fluid: '{ viscosity: 0,01 }' }, 'fluid.viscosity', /0\.01 with a decimal point/],
    [{ fluid: '{ viscosity: max(1, 2) }' }, 'fluid.viscosity', /comma.*quotes: "max\(1, 2\)"/],
    [{ fluid: '{ viscosity:1 }' }, 'fluid.viscosity', /space after the colon/],
    [{ fluid: '{ viscosity: 1, viscosity: 2 }' }, 'fluid.viscosity', /Duplicate/],
    [{ fluid: '\n\tviscosity: 1' }, '', /tab/],
    [{ fluid: '\n  viscosity: Re > 1 ? 1 : 2' }, '', /quotes/],
    [{ fluid: '&loop { viscosity: *loop }' }, '', /aliases/],
    [inlet('[min(y, max(0, 1)), 0]'), 'boundaries.entry.velocity[0]', /comma/],
    [inlet('[y > 0 ? 1 : 2, 0]'), 'boundaries.entry.velocity[0]', /quotes/],
    [{ format: '2', novel: 'key' }, 'format', /not available/],
    [{ parameters: '{ Re: 2 * n, n: Re / 2 }' }, 'parameters.Re', /circle: Re -> n -> Re/],
    [{ parameters: '{ Re: 1, n: 1 / 0 }' }, 'parameters.n', /Infinity/],
    [{ parameters: '{ Re: 1, n: 4, x: 1 }' }, 'parameters.x', /Rename/],
    [{ parameters: '[Re, n]' }, 'parameters', /Expected named/],
    [{ grid: null }, 'grid', /missing/],
    [withX('{ range: [0, 1], cells: n / 3 }'), 'grid.x.cells', /whole number.*1\.333/],
    [withX('{ range: [1, 0], cells: 4 }'), 'grid.x.range', /increase/],
    [withX('{ range: [0, 1], cells: 1e12 }'), 'grid', /memory/],
    [withX('{ range: [1e16, 1e16 + 2], cells: 4 }'), 'grid.x', /Rounding/],
    [withX(`[${UNIT_AXIS}, { range: [1.5, 2], cells: 1 }]`), 'grid.x[1].range', /gap.*1\.5.*at 1\./],
    [withX('[]'), 'grid.x', /empty/],
    [withX('{ range: [0, 1], cells: 4, cluster: { at: end, ratio: 0.5 } }'), 'grid.x.cluster.ratio', /1 or more/],
    [withX(UNIT_AXIS, ', periodic: [z]'), 'grid.periodic[0]', /x, y\./],
    [withX(UNIT_AXIS, ', periodic: y'), 'boundaries.lid.side', /y is periodic/],
    [{ scalars: '{ T: {} }', ...withMeasure('flux: T, through: lid') }, 'scalars.T.diffusivity', /missing/],
    [{ convection: 'kappa' }, 'convection', /needs its value/],
    [{ convection: '{ kappa: 1.5 }' }, 'convection.kappa', /between -1 .* and 1/],
    [{ convection: 'qiuck' }, 'convection', /Did you mean "quick"/],
    [{ solver: '{ method: ilu }' }, 'solver.method', /Only a scalar problem/],
    [{ solver: '{ accelerate: 5 }' }, 'solver.accelerate', /true or false/],
    [{ boundaries: null }, 'boundaries', /missing/],
    [{ boundaries: '{ b: { side: [xmin, ymin], type: wall } }' }, 'boundaries', /covers xmax, ymax/],
    [{ boundaries: '{ b: { side: [xmin, xmax, ymin, ymax], where: x + y < 1.8, type: symmetry }, c: { side: ymax, type: wall } }' },
      'boundaries', /1 of the 4 faces of xmax, at y = 0.875/],
    [{ boundaries: '{ b: { side: [xmin, xmax, ymin, top], type: wall } }' }, 'boundaries.b.side[3]', /"ymax"/],
    [{ boundaries: '{ default: inlet }' }, 'boundaries.default', /needs a velocity/],
    [{ boundaries: '{ default: { type: wall, side: xmin } }' }, 'boundaries.default.side', /whatever/],
    [{ boundaries: '{ default: wall, xmin: outlet }' }, 'boundaries.xmin', /side: xmin, type: outlet/],
    [withPatch('side: zmin, type: wall'), 'boundaries.b.side', /no z/],
    [withPatch('side: xmin, type: convective'), 'boundaries.b.type', /needs "time"/],
    [withPatch('side: xmin, type: inlet'), 'boundaries.b.velocity', /missing/],
    [withPatch('side: xmin, type: outlet, velocity: [1, 0]'), 'boundaries.b.velocity', /only pressure/],
    [withPatch('side: xmin, type: wall, velocity: [0, 1], shear: [0, 1]'), 'boundaries.b.shear', /not both/],
    [withPatch('side: xmin, type: wall, velocity: [1, 0]'), 'boundaries.b.velocity[0]', /along the wall.*xmin/],
    [withPatch('side: ymin, type: wall, shear: [1, x / 1e6]'), 'boundaries.b.shear[1]', /along the wall.*x = 0.875/],
    [withPatch('side: xmin, type: wall, where: y > 0.9'), 'boundaries.b.where', /no face of xmin/],
    [withPatch('side: xmin, type: wall, where: y - 0.5'), 'boundaries.b.where', /condition/],
    [withPatch('side: xmin, type: wall, where: sqrt(y - 0.5) > 0'), 'boundaries.b.where', /NaN at y = 0.125/],
    [withPatch('side: xmin, type: inlet, velocity: [2, 0]'), 'boundaries', /inflow \(2 through b\) and outflow \(0\)/],
    [inlet('[1, 0, 0]'), 'boundaries.entry.velocity', /2 values.*list of 3/],
    [inlet('[sin(t), 0]'), 'boundaries.entry.velocity[0]', /steady/],
    [inlet('[z, 0]'), 'boundaries.entry.velocity[0]', /only in 3D/],
    [inlet('[0 * log(0.5 - y), 0]'), 'boundaries.entry.velocity[0]', /NaN at y = 0.625/],
    [{ forcing: '{ acceleration: [1 / (x - 0.5), 0] }' }, 'forcing.acceleration[0]', /Infinity at x = 0.5/],
    [{ forcing: '{ bulkVelocity: [1, 0] }' }, 'forcing.bulkVelocity', /not periodic in x/],
    [{ initial: '{ pressure: 1 / (x + y - 1.75) }' }, 'initial.pressure', /x = 0.875, y = 0.875/],
    [withMeasure('value: u, at: [0.5, 1.1]'), 'measure.m.at[1]', /y = 1.1 is outside.*0 to 1/],
    [withMeasure('min: u, along: [[0, 0], [0, 0]]'), 'measure.m.along', /same point/],
    [withMeasure('min: u, along: [0, 1]'), 'measure.m.along', /two points/],
    [withMeasure('min: u, max: u'), 'measure.m', /one kind/],
    [withMeasure('maen: u'), 'measure.m.maen', /"mean"/],
    [withMeasure('max: w'), 'measure.m.max', /only in 3D/],
    [{ ...CUBE, ...withMeasure('min: psi') }, 'measure.m.min', /only in 2D/],
    [{ parameters: '{ Re: 1, n: 4, p: 1 }', ...withMeasure('max: p') }, 'measure.m.max', /both a parameter/],
    [withMeasure('force: lied, direction: [1, 0]'), 'measure.m.force', /Did you mean "lid"/],
    [withMeasure('force: lid, direction: [0, 0]'), 'measure.m.direction', /zero/],
    [withMeasure('mean: u, weight: flux'), 'measure.m.weight', /over/],
    [withMeasure('mean: u, over: lid, weight: flux'), 'measure.m.weight', /Nothing flows/],
    [{ ...inlet('[1, 0]'), ...withMeasure('separation: exit') }, 'measure.m.separation', /type outlet/],
    [{ measure: '{ a: { formula: b }, b: { formula: 2 * a } }' }, 'measure.a', /circle: a -> b -> a/],
    [{ measure: '{ drag: { max: u }, b: { formula: darg } }' }, 'measure.b.formula', /Did you mean "drag"/],
    [{ output: '{ profiles: { ../up: { along: [[0, 0], [1, 1]] } } }' }, 'output.profiles.../up', /names a file/],
    [withExpectation('measure: M, value: 1, tolerance: 1, when: Re == 1'), 'expect[0].measure', /"m"/],
    [withExpectation('measure: m, value: 0, tolerance: 1%'), 'expect[0].tolerance', /absolute/],
    [withExpectation('measure: m, value: 1, tolerance: 1, when: Re = 1'), 'expect[0].when', /==/],
    [withExpectation('measure: m, value: 1, tolerance: 1, source: Ghia, Shin'), 'expect[0].source', /quotes/],
  ])('%j', async (sections, key, message) => {
    expect(await mistakes(sections)).toMatchObject([{ key, message: expect.stringMatching(message) }]);
  });

  test('a grid beyond the memory limit', async () => {
    const [{ message }] = await mistakes({}, { set: { n: 10000 }, memoryLimit: 2e9 });
    expect(message).toMatch(/10000 x 10000 cells needs about [\d.]+ GB of memory, and 2 GB is available/);
  });
});

describe('several mistakes', () => {
  test('come together, in the order of their lines', async () => {
    const text = STEP.replace('cells: ny', 'cells: 2.5')
      .replace('viscosity', 'viscocity')
      .replace('  default: wall', '')
      .replace('2 * y', 'sin(t)')
      .replace('[7, 0.5]', '[11, 0.5]');
    expect((await mistakes(text)).map(({ file, line, key }) => `${file}:${line} ${key}`)).toEqual([
      'case.yaml:7 grid.y.cells',
      'case.yaml:8 fluid.viscocity',
      'case.yaml:9 boundaries',
      'case.yaml:12 boundaries.exit.pressure',
      'case.yaml:17 output.profiles.middle.along[1][0]',
    ]);
    await expect(read(text)).rejects.toThrow(
      /^The case has 5 mistakes:\n {2}case.yaml:7: grid.y.cells: Must/,
    );
  });

  test('cannot steer the terminal', async () => {
    await expect(read({ convection: '"\\e[2J"' })).rejects.toThrow('"\uFFFD[2J"');
  });

  test('are always explained, however the text is damaged', async () => {
    const junk = fc.constantFrom(...'{}[](),:-"\'*&!#?%0 \n\tx', '', 'null', '[]', '{}', '1e999');
    const edit = fc.tuple(fc.nat(STEP.length), fc.nat(6), junk);
    const explained = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
      const text = edits.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), STEP);
      const outcome = await read(text, { memoryLimit: 2e8 }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.problems?.[0].line).toBeGreaterThan(0);
      else expect(outcome.problem.viscosity).toBeGreaterThan(0);
    });
    await fc.assert(explained, { seed: 1, numRuns: 60 });
  });
});

describe('--set', () => {
  test('takes parameters, dotted keys and list items, with YAML values', async () => {
    const set = {
      Re: '2 * n',
      'grid.x.cells': 8,
      'solver.cycle': 'F',
      'boundaries.lid.velocity[0]': 3,
      'boundaries.floor': '{ side: ymin, type: symmetry }',
    };
    const { problem, solver } = await read({}, { set });
    expect([problem.viscosity, problem.grid.cells, solver]).toEqual([1 / 8, [8, 4, 1], { cycle: 'F' }]);
    expect(problem.patches[1].condition.velocity[0]([0, 1, 0])).toBe(3);
    expect(problem.patches[2].condition).toEqual({ type: 'symmetry' });
  });

  test.each([
    ['re', 1, /Did you mean "Re"/],
    ['parameters.Ra', 1, /Unknown parameter/],
    ['solvr.cycle', 'V', /Did you mean "solver"/],
    ['solver.cylce', 'V', /Did you mean "cycle"/],
    ['boundaries.lod.type', 'wall', /Did you mean "lid"/],
    ['boundaries.lid.velocity.2', 1, /numbered from 0/],
    ['fluid.viscosity.value', 1, /single value/],
    ['__proto__.polluted', 1, /Unknown key/],
    ['Re', '', /no value/],
    ['Re', '[1', /not valid YAML/],
  ])('refuses %s=%s', async (name, value, message) => {
    const found = await mistakes({}, { set: { [name]: value } });
    expect(found).toMatchObject([{ file: '--set', message: expect.stringMatching(message) }]);
  });
});

test('the example in the case reference is a sound case', async () => {
  const page = readFileSync(new URL('../../docs/case-reference.md', import.meta.url), 'utf8');
  const { problem, expectations, warnings } = await read(/```yaml\n(.*?)```/s.exec(page)[1]);
  expect([problem.grid.cells, expectations.length, warnings]).toEqual([[64, 32, 1], 1, []]);
});
