/** Collects mistakes and warnings, so that the user sees them all at once. */
import { CaseError, describeProblem, type CaseProblem } from '../error.js';
import type { Origin } from './tree.js';

export class Report {
  // Keyed by their text, so that nothing is said twice.
  private readonly problems = new Map<string, CaseProblem>();
  private readonly cautions = new Set<string>();

  refuse({ file, line }: Origin, key: string, message: string): undefined {
    const problem = { file, line, key, message };
    this.problems.set(describeProblem(problem), problem);
    return undefined;
  }

  warn({ file, line }: Origin, key: string, message: string): void {
    this.cautions.add(describeProblem({ file, line, key, message }));
  }

  get isClean(): boolean {
    return this.problems.size === 0;
  }

  get warnings(): string[] {
    return [...this.cautions];
  }

  /** The mistakes, file by file and from top to bottom. */
  toError(): CaseError {
    const problems = [...this.problems.values()];
    const files = [...new Set(problems.map(({ file }) => file))];
    problems.sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0));
    return new CaseError(problems);
  }
}
