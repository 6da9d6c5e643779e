/** What goes into the case reader, and what comes out. */
import type { EllipticProblem, EllipticSettings } from '../elliptic/problem.js';
import type { FlowProblem } from '../flow/problem.js';
import type { Bytes } from '../formats/bytes.js';
import type { Grid } from '../grid/grid.js';
import type { Crew } from '../grid/partition/crew.js';
import type { Expectation, Measure, Profile } from '../measure/definitions.js';
import type { SolverSettings } from '../solve/settings.js';
import type { TimeSettings } from '../solve/time/settings.js';
import type { CaseProblem } from './error.js';
import type { PlugIns } from './plug-ins.js';

export const CASE_FILE = 'case.yaml';

/** The text of a case file, and a way to read the files that it names. */
export interface CaseSource {
  /** Shown in messages. */
  readonly fileName: string;
  /** YAML or JSON. */
  readonly text: string;
  /** The text was made from an object, so its line numbers would tell the user nothing. */
  readonly isFromCode?: boolean;
  /** Reads a file by its path from the case's directory. It refuses one of more than `largest` bytes. */
  readonly readFile: (relativePath: string, largest: number) => Promise<Uint8Array>;
  /** The same for a grid file, which it leaves on the disk. Ranks have it, since none of them needs all of the file. */
  readonly openFile?: (relativePath: string, largest: number) => Promise<Bytes>;
}

export interface CaseOptions extends PlugIns {
  /** Overrides, by parameter name or dotted key. Text values are parsed as YAML. */
  readonly set?: Readonly<Record<string, string | number>>;
  /** In bytes. A grid that needs more is refused. */
  readonly memoryLimit?: number;
  /** Another grid of the same domain, on which the case is checked and solved in place of its own. */
  readonly grid?: Grid;
  /** The ranks that read this same case at the same time. */
  readonly crew?: Crew;
}

/** A case that has passed every check. */
export type Case = FlowCase | EllipticCase;

export interface AnyCase {
  readonly title: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly measures: readonly Measure[];
  readonly profiles: readonly Profile[];
  /** Only those whose `when` holds. */
  readonly expectations: readonly Expectation[];
  readonly warnings: readonly string[];
}

export interface EllipticCase extends AnyCase {
  readonly kind: 'elliptic';
  readonly time?: undefined;
  /** Its patches cover every face. */
  readonly problem: EllipticProblem;
  /** The method is the one that the case names, or else the one that the problem picks. */
  readonly solver: EllipticSettings & { readonly method: string };
  /** Of its equation, for a mistake that only the solve can find. */
  readonly place: Omit<CaseProblem, 'message'>;
}

export interface FlowCase extends AnyCase {
  readonly kind: 'flow';
  readonly problem: FlowProblem;
  /** The result of another run to start from, and where the case names it. The reader does not open it. */
  readonly initialFrom?: { readonly path: string; readonly origin: Omit<CaseProblem, 'message'> };
  readonly solver: SolverSettings;
  /** Absent in a steady case. */
  readonly time?: TimeSettings;
  /** The simulated time between checkpoints, and that from which the fields are averaged. */
  readonly checkpointEvery?: number;
  readonly averageAfter?: number;
}
