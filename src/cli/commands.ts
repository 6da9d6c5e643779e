/** What each command does, and with which exit code it ends. */
import {
  checkCase,
  InputError,
  joinRanks,
  listCases,
  newCase,
  refineCase,
  runCase,
  sweepCase,
  validateCases,
  type Ranks,
  type RunEvent,
  type StudyEvent,
  type Summary,
} from '../index.js';
import { parseArguments, type Request } from './arguments.js';
import { caseText, listText, newCaseText } from './case-wording.js';
import { completionScript } from './completion.js';
import { exportPage, pageFiles, servePage } from './serve.js';
import { refinementText, runText, sweepText } from './study-wording.js';
import { Terminal, type Stream } from './terminal.js';
import {
  cycleText,
  folderText,
  outcomeText,
  resultText,
  startText,
  stepText,
  validationText,
} from './wording.js';

export const EXIT = {
  done: 0,
  missed: 1,
  badInput: 2,
  notConverged: 3,
  defect: 70,
  interrupted: 130,
} as const;

const EXIT_OF_STUDY = { completed: EXIT.done, failed: EXIT.notConverged, interrupted: EXIT.interrupted };

/** Under mpirun, all ranks take part in these commands. The others are left to rank 0. */
const SOLVING: readonly Request['command'][] = ['run', 'validate', 'sweep', 'refine'];

const MUTE = new Terminal({ write() {} });

/** Results go to `out`; progress, warnings and errors to `log`. */
interface Session {
  readonly out: Terminal;
  readonly log: Terminal;
  readonly signal?: AbortSignal;
}

const COMMANDS: Record<Request['command'], (request: Request, session: Session) => Promise<number>> = {
  async run({ cases, options, json }, { out, log, signal }) {
    const result = await runCase(cases[0], { ...options, signal, onEvent: (event) => show(event, log) });
    if (json) {
      log.print(folderText(result.folder));
      out.printJson(result.summary);
    } else out.print(resultText(result));
    return exitCodeOf(result.summary);
  },

  async check({ cases, options, json }, { out, log }) {
    const description = await checkCase(cases[0], options);
    for (const message of description.warnings) show({ type: 'warning', message }, log);
    if (json) out.printJson(description);
    else out.print(caseText(description));
    return EXIT.done;
  },

  async validate({ cases, options, json }, { out, log, signal }) {
    const onEvent = (event: RunEvent): void => {
      show(event, log);
      if (event.type === 'end') log.print(folderText(event.result.folder));
    };
    const validation = await validateCases(cases, { ...options, signal, onEvent });
    if (json) out.printJson(validation);
    else out.print(validationText(validation));
    if (validation.interrupted) return EXIT.interrupted;
    return Math.max(validation.passed ? EXIT.done : EXIT.missed, ...validation.runs.map(exitCodeOf));
  },

  async sweep({ cases, values, options, json }, { out, log, signal }) {
    const sweep = await sweepCase(cases[0], values, {
      ...options,
      signal,
      onEvent: (event) => show(event, log),
    });
    (json ? log : out).print(sweepText(sweep));
    if (json) out.printJson(sweep);
    return EXIT_OF_STUDY[sweep.status];
  },

  async refine({ cases, options, json }, { out, log, signal }) {
    const refinement = await refineCase(cases[0], {
      ...options,
      signal,
      onEvent: (event) => show(event, log),
    });
    for (const message of refinement.warnings) show({ type: 'warning', message }, log);
    (json ? log : out).print(refinementText(refinement));
    if (json) out.printJson(refinement);
    return EXIT_OF_STUDY[refinement.status];
  },

  async new({ folder, from }, { out }) {
    out.print(newCaseText(await newCase(folder, { from }), folder));
    return EXIT.done;
  },

  async list({ json }, { out }) {
    const cases = await listCases();
    if (json) out.printJson({ format: 1, cases });
    else out.print(listText(cases));
    return EXIT.done;
  },

  async serve({ port, export: folder }, { out, log, signal }) {
    if (folder !== undefined) {
      exportPage(pageFiles(), folder);
      out.print(`The page is in ${folder}. Any web server can serve that folder as it is.`);
      return EXIT.done;
    }
    const server = await servePage(pageFiles(), port);
    out.print(`Open ${server.url}`);
    log.print('Only this machine can reach it. Ctrl-C stops the server.');
    if (!signal?.aborted) await new Promise((resolve) => signal?.addEventListener('abort', resolve));
    await server.close();
    return EXIT.done;
  },

  async completion({ shell }, { out }) {
    const names = (await listCases()).map(({ name }) => name);
    out.print(completionScript(shell, names));
    return EXIT.done;
  },
};

/** Carries out a command line, and gives its exit code. */
export async function execute(
  args: readonly string[],
  { stdout, stderr }: { stdout: Stream; stderr: Stream },
  signal?: AbortSignal,
): Promise<number> {
  const log = new Terminal(stderr);
  let ranks: Ranks | undefined;
  try {
    ranks = await joinRanks((message) => log.print(message));
    // Rank 0 speaks for all, and its exit code is theirs.
    const isSilent = ranks !== undefined && ranks.rank > 0;
    const session = isSilent ? { out: MUTE, log: MUTE, signal } : { out: new Terminal(stdout), log, signal };
    const exitCode = await carryOut(parseArguments(args), session, ranks);
    ranks?.leave();
    return isSilent ? EXIT.done : exitCode;
  } catch (error) {
    const { message, exitCode } = explained(error);
    if (ranks) ranks.fail(message, exitCode);
    log.print(message);
    return exitCode;
  }
}

function explained(error: unknown): { message: string; exitCode: number } {
  if (error instanceof InputError) return { message: error.message, exitCode: EXIT.badInput };
  const message = `This is a defect in Eddyline. Please report it.\n${(error as Error).stack ?? error}`;
  return { message, exitCode: EXIT.defect };
}

async function carryOut(request: Request | string, session: Session, ranks?: Ranks): Promise<number> {
  if (typeof request === 'string') {
    session.out.print(request);
    return EXIT.done;
  }
  const { command, options } = request;
  if (ranks && SOLVING.includes(command))
    return COMMANDS[command]({ ...request, options: { ...options, ranks } }, session);
  return ranks?.rank ? EXIT.done : COMMANDS[command](request, session);
}

function exitCodeOf({ status }: Summary): number {
  if (status === 'interrupted') return EXIT.interrupted;
  return status === 'stalled' || status === 'diverged' ? EXIT.notConverged : EXIT.done;
}

function show(event: StudyEvent, log: Terminal): void {
  switch (event.type) {
    case 'run':
      return log.print(runText(event));
    case 'start':
      return log.print(startText(event));
    case 'cycle':
      return log.progress(cycleText(event));
    case 'step':
      return log.occasionalProgress(() => stepText(event));
    case 'note':
      return log.print(`  ${event.message}`);
    case 'warning':
      return log.print(`Warning: ${event.message}`);
    case 'end':
      return log.print(outcomeText(event.result.summary));
  }
}
