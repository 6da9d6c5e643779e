/** What C and JavaScript spell alike. */
import { indent, type Dialect, type Integer, type Place } from './dialect.js';

export const INFIX: Record<string, string> = { add: '+', subtract: '-', multiply: '*', divide: '/' };

export function subscript({ array, index }: Place): string {
  return `${array}[${index}]`;
}

type Shared = 'read' | 'argument' | 'loadInteger' | 'assignVector' | 'loop' | 'branch';

export function bracedStatements(counterType: string): Pick<Dialect, Shared> {
  return {
    read: (name: string): string => name,
    argument: (index: number): string => `args[${index}]`,
    loadInteger: subscript,
    assignVector: (name: string, value: string): string => `${name} = ${value};`,
    loop: (counter: string, from: Integer, below: Integer, step: number, body: string[]): string =>
      `for (${counterType} ${counter} = ${from}; ${counter} < ${below}; ${counter} += ${step}) {\n` +
      `${indent(body)}\n}`,
    branch: (condition: Integer, then: string[], otherwise: string[]): string =>
      `if (${condition}) {\n${indent(then)}\n} else {\n${indent(otherwise)}\n}`,
  };
}
