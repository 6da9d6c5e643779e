/** Builds small cases for the reader's tests. */
import { CaseError, readCase } from '../../src/case/index.js';

const CAVITY = {
  parameters: '{ Re: 100, n: 4 }',
  grid: '{ x: { range: [0, 1], cells: n }, y: { range: [0, 1], cells: n } }',
  fluid: '{ viscosity: 1 / Re }',
  boundaries: '{ default: wall, lid: { side: ymax, type: wall, velocity: [1, 0] } }',
};

export const UNIT_AXIS = '{ range: [0, 1], cells: 4 }';
export const CUBE = {
  grid: `{ x: ${UNIT_AXIS}, y: ${UNIT_AXIS}, z: ${UNIT_AXIS} }`,
  boundaries: '{ default: wall }',
};

/** A 4 by 4 cavity with some sections replaced, added or (if null) removed, or else a whole text. */
export function read(sections = {}, { files = {}, ...options } = {}) {
  const text =
    typeof sections === 'string'
      ? sections
      : Object.entries({ ...CAVITY, ...sections })
          .filter(([, value]) => value !== null)
          .map(([key, value]) => `${key}: ${value}\n`)
          .join('');
  const readFile = async (path) => {
    if (!Object.hasOwn(files, path)) throw new Error('ENOENT');
    return typeof files[path] === 'string' ? new TextEncoder().encode(files[path]) : files[path];
  };
  return readCase({ fileName: 'case.yaml', text, readFile }, options);
}

/** The mistakes that the reader finds: none if it accepts the case. */
export async function mistakes(sections, options = {}) {
  try {
    await read(sections, options);
    return [];
  } catch (error) {
    if (error instanceof CaseError) return error.problems;
    throw error;
  }
}

/** A channel whose inlet on xmin has this velocity. */
export function inlet(velocity, more = '') {
  const entry = `{ side: xmin, type: inlet, velocity: ${velocity}${more} }`;
  return { boundaries: `{ default: wall, entry: ${entry}, exit: { side: xmax, type: outlet } }` };
}
