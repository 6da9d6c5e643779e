import fc from 'fast-check';
import { evaluate } from 'mathjs/number';
import { describe, expect, test } from 'vitest';
import { FUNCTIONS } from '../../src/case/formula/functions.js';
import { inlet, mistakes, read } from './support.js';

const asParameter = (formula, more = '') => ({
  parameters: `{ Re: 1, n: 1, result: ${JSON.stringify(formula)}${more} }`,
});
const valueOf = async (formula, more = '') => (await read(asParameter(formula, more))).parameters.result;

/** The formula as a function of u and v, so that nothing is worked out in advance. */
async function functionOf(formula) {
  const [{ field }] = (await read({ measure: `{ m: { max: "${formula}" } }` })).measures;
  return (values) => field.evaluate(field.names.map((name) => values[name]));
}

describe('formulas mean what they do in mathjs', () => {
  // mathjs throws on an even root of a negative number, so nthRoot is compared under `more`.
  const calls = [...FUNCTIONS]
    .filter(([name]) => name !== 'nthRoot')
    .map(([name, { fewestArguments }]) => `${name}(${fewestArguments > 1 ? 'u, v' : 'u'})`);
  const operators = '+ - * / ^ % mod == != < <= > >= and or xor'.split(' ').map((sign) => `u ${sign} v`);
  const others = ['-u^2', 'not u', '2 u v', 'u > v ? u : 3', '-1 < u <= v', 'min(u, v, 1)', 'max(u, v, 1)'];
  const more = [
    'hypot(u, v, 2)',
    'round(u / 7, 2)',
    'log(u, 3)',
    'nthRoot(u, 5)',
    'nthRoot(abs(u))',
    'pi * e + tau',
  ];

  test.each([...calls, ...operators, ...others, ...more])('%s', async (formula) => {
    const ours = await functionOf(formula);
    for (const u of [-2.5, -0.3, 0, 0.7, 1, 2.5, 8]) {
      for (const v of [-2, 0, 0.7, 3]) {
        const expected = Number(evaluate(formula, { u, v }));
        if (Number.isFinite(expected)) expect(ours({ u, v }), `at ${u}, ${v}`).toBeCloseTo(expected, 11);
        else expect(ours({ u, v }), `at ${u}, ${v}`).toBe(expected);
      }
    }
  });

  test('arithmetic is exact to the last bit', async () => {
    const { formula } = fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('u', 'v', '0', '1', '3', '0.1'),
        fc
          .tuple(tie('formula'), fc.constantFrom(...'+-*/'), tie('formula'))
          .map((parts) => `(${parts.join(' ')})`),
      ),
    }));
    const agrees = fc.asyncProperty(formula, async (text) => {
      const values = { u: 0.37, v: -1.9 };
      const expected = evaluate(text, values);
      fc.pre(Number.isFinite(expected));
      expect((await functionOf(`u + ${text}`))(values)).toBe(0.37 + expected);
    });
    await fc.assert(agrees, { seed: 1, numRuns: 40 });
  });

  test.each([
    ['0.1 + 0.2 == 0.3', 1],
    ['0.1 + 0.2 > 0.3', 0],
    ['floor(0.3 / 0.1)', 3],
    ['n > 1 ? sqrt(-1) : 2', 2],
    ['n > 1 and log(-1) > 0', 0],
    ['1.5D-3', 0.0015],
    ['−2 × 3', -6],
    ['1 +\n2', 3],
  ])('%s is %d', async (formula, value) => expect(await valueOf(formula)).toBe(value));
});

test.each([
  ['0 * sqrt(-1)', /NaN/],
  ['max(0, sqrt(-1))', /NaN/],
  ['Re = 2', /assign/],
  ['f(x) = 2', /only numbers/],
  ['Re.constructor', /look inside/],
  ['"text"', /only numbers/],
  ['1; 2', /only numbers/],
  ['import(1)', /Unknown function/],
  ['constructor', /Unknown name/],
  ['3!', /operator "!"/],
  ['ln(2)', /"log"/],
  ['sin(1, 2)', /takes 1 argument, not 2/],
  ['Re (1 + n)', /Re \* \(/],
  ['2 ** 3', /\^/],
  ['0,5', /decimal point/],
  ['1+'.repeat(20000) + '1', /too long/],
  // Names of units, where no unit can stand or none of use to a flow.
  ['2 * m', /Unknown name "m"/],
  ['1 / K', /Unknown name "K"/],
  ['Re h', /Unknown name "h"/],
  ['2 H', /Unknown name or unit "H"/],
])('a formula is refused: %#', async (formula, message) => {
  expect(await mistakes(asParameter(formula))).toMatchObject([{ message: expect.stringMatching(message) }]);
});

describe('units', () => {
  test.each([
    ['15 mm^2/s', 15e-6],
    ['15 mm²/s', 15e-6],
    ['36 km/h', 10],
    ['-2 * 3 cm/s', -0.06],
    ['(1e-3 Pa s) / (1000 kg/m^3)', 1e-6],
    ['2 g/(cm s)', 0.2],
    ['1/2 inch + 1 ft', 0.3175],
    ['5 µm', 5e-6],
    ['sin(30 deg)', 0.5],
    ['20 degC', 293.15],
  ])('%s is %d in SI', async (formula, value) => expect((await valueOf(formula)) / value).toBeCloseTo(1, 12));

  test('a parameter named like a unit is the parameter', async () => {
    expect(await valueOf('2 m + K * h', ', m: 3, K: 5, h: 7')).toBe(41);
  });

  test('a doubtful name draws a warning', async () => {
    expect((await read(asParameter('2 h', ', H: 1'))).warnings.join()).toMatch(/"h" is read as a unit.*"H"/);
    expect((await read(asParameter('36 km/h', ', h: 1'))).warnings.join()).toMatch(/read as the parameter/);
    expect((await read(asParameter('36 km/h', ', H: 1'))).warnings).toEqual([]);
  });

  test('a quantity must measure what its key does', async () => {
    const found = await mistakes({
      parameters: '{ n: 4, mu: 1e-3 Pa s }',
      fluid: '{ viscosity: mu }',
      ...inlet('[2 cm, 1 mm/s * y]'),
    });
    expect(found.map(({ message }) => message)).toEqual([
      expect.stringMatching(/kinematic viscosity/),
      expect.stringMatching(/a velocity/),
    ]);
  });
});
