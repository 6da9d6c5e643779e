/** `npm run compare`: prints the tables of docs/smoothers.md. */
import { markdownTable, solve } from './solving.js';

const clgs = (lines) => ({ 'solver.smoother': 'clgs', 'solver.lines': lines });
const SMOOTHERS = {
  default: {},
  SCGS: { 'solver.smoother': 'scgs' },
  'SCGS, red-black': { 'solver.smoother': 'scgs', 'solver.ordering': 'red-black' },
  'CLGS x': clgs('x'),
  'CLGS y': clgs('y'),
  SIMPLE: { 'solver.smoother': 'simple' },
  SIMPLEC: { 'solver.smoother': 'simplec' },
};

const CASES = {
  'Cavity 256², Re 1000': ['cavity', {}],
  'Clustered cube 32³': ['cavity-3d', { n: 32, r: 10 }],
  'Step 640×64': ['backward-step', { nx: 640, ny: 64 }],
  'Cylinder, n = 80': ['cylinder', { n: 80 }],
};

/** A first, short run compiles the kernels. */
async function timed(name, set) {
  await solve(name, { ...set, 'solver.maxCycles': 1 });
  return solve(name, { 'solver.maxCycles': 60, ...set });
}

function outcome({ status, cycles, workUnits, solverSeconds }) {
  return status === 'converged'
    ? `${cycles} / ${Math.round(workUnits)} / ${solverSeconds.toFixed(2)}`
    : status;
}

async function sideBySide() {
  const rows = [];
  for (const [label, smoother] of Object.entries(SMOOTHERS)) {
    rows.push([label]);
    for (const [name, set] of Object.values(CASES))
      rows.at(-1).push(outcome(await timed(name, { ...set, ...smoother })));
  }
  return markdownTable(['Cycles / work units / s', ...Object.keys(CASES)], rows);
}

/** Paisley (1999), tables I to V, on 64×32×64 at Re 100, 400 and 1000. */
const REYNOLDS_NUMBERS = [100, 400, 1000];
const PAISLEY = [
  ['default', {}, []],
  ['SIMPLE', SMOOTHERS.SIMPLE, [8, 9, 12]],
  ['SCGS', SMOOTHERS.SCGS, [4, 5, 7]],
  ['CLGS along the lid’s motion', clgs('x'), [6, 9, 14]],
  ['CLGS spanwise', clgs('y'), [4, 5, 7]],
  ['CLGS vertical', clgs('z'), [5, 6, 12]],
];

/** The paper's norm is the root mean square over all four equations, in units of the lid's speed and the cube's side. */
function paisleyNorm({ u, v, w, continuity }, reynolds) {
  const width = 0.5;
  return Math.hypot(Math.hypot(u, v, w) * (1 + 1 / (reynolds * width)), continuity) / (2 * width);
}

async function halfCube() {
  const rows = [];
  for (const [label, smoother, published] of PAISLEY) {
    rows.push([label]);
    const plainCycle = published.length > 0 ? { 'solver.sweeps': 1, 'solver.accelerate': false } : {};
    for (const [n, Re] of REYNOLDS_NUMBERS.entries()) {
      const { history } = await solve('half-cube', {
        Re,
        ...smoother,
        ...plainCycle,
        'solver.tolerance': 5e-5,
        'solver.maxCycles': 40,
      });
      const cycles = history.find((record) => paisleyNorm(record, Re) < 1e-4)?.cycle ?? 'over 40';
      rows.at(-1).push(published[n] ? `${cycles} (${published[n]})` : cycles);
    }
  }
  return markdownTable(['Cycles (published)', ...REYNOLDS_NUMBERS.map((Re) => `Re ${Re}`)], rows);
}

const TABLES = { sideBySide, halfCube };
const wanted = process.argv.slice(2);
for (const name of wanted.length > 0 ? wanted : Object.keys(TABLES)) {
  if (!Object.hasOwn(TABLES, name))
    throw new Error(`There is no table "${name}". Choose from: ${Object.keys(TABLES).join(', ')}.`);
  console.log(`${await TABLES[name]()}\n`);
}
