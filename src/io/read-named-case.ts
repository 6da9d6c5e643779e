/** Reads a case, wherever its text and its files have come from. */
import type { CaseOptions, CaseSource } from '../case/case.js';
import { CaseError, readCase, type FlowCase } from '../case/index.js';
import { termsOf } from '../flow/terms/local.js';
import { graphDigest } from './checkpoint/fingerprint.js';
import { InputError } from './errors.js';
import type { LoadedCase } from './load-case.js';

/** @throws InputError with every mistake in it. Its cause is the `CaseError`. */
export async function readNamedCase(
  name: string,
  source: CaseSource,
  options: CaseOptions,
): Promise<LoadedCase> {
  // A case that was written on Windows may part its folders by backslashes.
  const withSlashes =
    <Content>(read: (path: string, largest: number) => Content) =>
    (path: string, largest: number): Content =>
      read(path.replaceAll('\\', '/'), largest);
  const [readFile, openFile] = [
    withSlashes(source.readFile),
    source.openFile && withSlashes(source.openFile),
  ] as const;
  try {
    const read = await readCase({ ...source, readFile, openFile }, options);
    const plugIns = read.kind === 'flow' ? plugInsOf(read.problem) : '';
    return { ...read, name, origin: { text: source.text + plugIns, overrides: options.set ?? {} } };
  } catch (error) {
    throw error instanceof CaseError ? new InputError(error.message, { cause: error }) : error;
  }
}

/** JSON would drop a function, and turn NaN into null. The reader can explain what is written out. */
export function textOf(definition: object): string {
  const plain = (key: string, value: unknown): unknown => {
    if (typeof value === 'function')
      throw new InputError(`"${key}" in the case is a function. Give a number, or a formula as text.`);
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  };
  try {
    return JSON.stringify(definition, plain, 2) ?? '';
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The case must be plain data. ${(error as Error).message}`, { cause: error });
  }
}

/** A comment for the end of the case's text, which would else seem to be the whole problem. */
function plugInsOf(problem: FlowCase['problem']): string {
  const schemes = [problem, problem.turbulence, ...(problem.scalars ?? [])].flatMap((owner) =>
    typeof owner?.convection === 'object' && 'carried' in owner.convection ? owner.convection.carried : [],
  );
  const graphs = [...schemes, ...termsOf(problem)];
  return graphs.length > 0 ? `\n# With schemes or source terms from a program: ${graphDigest(graphs)}\n` : '';
}
