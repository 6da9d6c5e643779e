/** JavaScript over typed arrays, one point at a time: the readable reference. */
import { indent, numeral, type Dialect } from './dialect.js';
import { bracedStatements, INFIX, subscript } from './infix.js';

export const javascript: Dialect = {
  lanes: 1,
  ...bracedStatements('let'),

  kernel: (name, body) => `function ${name}(args, first, last, scratch) {\n${indent(body)}\n}`,
  module: (kernels, names) => `${kernels.join('\n\n')}\n\nreturn [${names.join(', ')}];`,

  defineArray: (name, _type, argument) => `const ${name} = args[${argument}];`,
  defineInteger: (name, value) => `const ${name} = ${value};`,
  defineVector: (name, value) => `let ${name} = ${value};`,
  storeVector: (place, value) => `${subscript(place)} = ${value};`,
  storeLane: (place, value) => `${subscript(place)} = ${value};`,

  integer(operator, a, b) {
    if (operator === 'min') return `Math.min(${a}, ${b})`;
    return operator === '/' ? `(${a} / ${b} | 0)` : `(${a} ${operator} ${b})`;
  },
  constant: (value) => `(${numeral(value)})`,
  apply(operation, operands) {
    const [a, b, then, otherwise] = operands;
    if (operation in INFIX) return `${a} ${INFIX[operation]} ${b}`;
    if (operation === 'negate') return `-${a}`;
    if (operation === 'ifLess') return `${a} < ${b} ? ${then} : ${otherwise}`;
    return `Math.${operation}(${operands.join(', ')})`;
  },
  loadVector: subscript,
  loadBroadcast: subscript,
  loadLanes: ([place]) => subscript(place),
};
