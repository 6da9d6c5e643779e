import { describe, expect, it } from 'vitest';
import { evaluator } from '../../src/kernel/evaluate.js';
import { toExpr } from '../../src/kernel/expression.js';
import { f } from '../../src/kernel/formula.js';
import { pointKernel } from '../../src/kernel/kernel.js';
import { cDialect } from '../../src/kernel/print/c.js';
import { printModule } from '../../src/kernel/print/module.js';
import { field, parameter, table } from '../../src/kernel/variables.js';

const [a, b] = [parameter('a'), parameter('b')];
const u = field('u');

describe('formulas', () => {
  it.each([
    [f`${a} - ${b} - 1`, 7 - 2 - 1],
    [f`${a} + ${b} * 3 / 4`, 8.5],
    [f`-(${a} - ${b}) * -2`, 10],
    [f`${a} < ${b} ? 1 : ${b} > 1.5e0 ? 2 : 3`, 2],
    [f`max(${a}, 9) + min(${b}, 9) + abs(-${b}) + sqrt(square(${a}))`, 20],
    [f`${a} - 7 ? 1 : 0`, 0],
  ])('follow the usual precedence (%#)', (expression, value) => {
    expect(evaluator(expression, [a, b])([7, 2])).toBe(value);
  });

  it('refuse what they do not know', () => {
    expect(() => f`cube(${a})`).toThrow('Unexpected "cube"');
    expect(() => f`(${a} + 1`).toThrow('Expected ")"');
    expect(() => f`${a} ${b}`).toThrow('Unexpected');
  });
});

describe('expressions', () => {
  it('are one object when they are equal', () => {
    expect(f`${u} * ${u.next(0)}`.previous(0)).toBe(f`${u.previous(0)} * ${u}`);
  });

  it('shift only along the axes that they vary with', () => {
    const width = table('width', 1);
    expect(f`${a} * ${width}`.next(0)).toBe(f`${a} * ${width}`);
    expect(width.next(1)).not.toBe(width);
  });

  it('lose terms that are zero, and factors that are one', () => {
    expect(f`0 * ${a} + 1 * ${u} / (3 - 2)`).toBe(u);
    expect(f`2 < 1 ? ${a} : ${b}`).toBe(b);
  });

  it('keep the sign of zero', () => {
    expect(toExpr(-0)).not.toBe(toExpr(0));
  });
});

describe('kernels', () => {
  it('may not read what another point writes', () => {
    expect(() => pointKernel('race', { stores: [[u, u.next(0)]] })).toThrow('another point writes');
  });

  it('let no name into the source but as an identifier', () => {
    const kernel = pointKernel('*/ exit(1); /*', { stores: [[field('1"); abort('), 2]] });
    expect(printModule(cDialect(4), [kernel]).source).not.toMatch(/exit\(|abort\(/);
  });
});
