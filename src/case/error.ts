/** The mistakes in a case, as the user sees them. */

export interface CaseProblem {
  /** The case file, a table that it names, or `--set`. */
  readonly file: string;
  /** Counted from 1. Absent for a value that is not from a file. */
  readonly line?: number;
  /** The dotted key, such as `boundaries.lid.velocity[0]`. Empty for the file as a whole. */
  readonly key: string;
  readonly message: string;
}

export function describeProblem({ file, line, key, message }: CaseProblem): string {
  const place = line === undefined ? file : `${file}:${line}`;
  const text = [place, key, message].filter((part) => part !== '').join(': ');
  // Messages quote the user's text, which must not steer a terminal.
  return text.replace(/\p{Cc}/gu, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'));
}

/** Holds every mistake that was found. Its message is the full text to show. */
export class CaseError extends Error {
  override readonly name = 'CaseError';

  constructor(readonly problems: readonly CaseProblem[]) {
    const heading = problems.length === 1 ? 'a mistake' : `${problems.length} mistakes`;
    const lines = problems.map((problem) => `  ${describeProblem(problem)}`);
    super([`The case has ${heading}:`, ...lines].join('\n'));
  }
}
