/** The commands and their options. */
import yargs, { type Argv } from 'yargs';
import { InputError, version, type RunOptions, type ValidateOptions } from '../index.js';

const BACKENDS: readonly NonNullable<RunOptions['backend']>[] = ['auto', 'native', 'wasm', 'js'];
const CASE = { type: 'string', describe: 'A case folder, its file, or the name of a shipped case' } as const;

export interface Request {
  readonly command: 'run' | 'check' | 'validate';
  readonly cases: readonly string[];
  readonly options: ValidateOptions;
  readonly json: boolean;
}

/** What the user asks for; or the text to show, for `--help` and `--version`. */
export function parseArguments(args: readonly string[]): Request | string {
  let shown = '';
  const parsed = parser().parseSync(args, {}, (_error, _parsed, output) => void (shown = output));
  if (shown) return shown;
  if (parsed._.length > 1) throw usageError(`Unknown argument: ${parsed._[1]}`);

  const given = parsed as Omit<ValidateOptions, 'set'> & {
    case?: string;
    cases?: string[];
    set?: string[];
    json?: boolean;
  };
  for (const name of ['out', 'backend', 'threads'] as const) {
    if (Array.isArray(given[name])) throw usageError(`--${name} is given more than once.`);
  }
  const { out, backend, threads, quick } = given;
  if (out === '') throw usageError('--out needs the path of a folder.');
  return {
    command: parsed._[0] as Request['command'],
    cases: given.cases ?? (given.case === undefined ? [] : [given.case]),
    options: { set: Object.fromEntries((given.set ?? []).map(splitSetting)), out, backend, threads, quick },
    json: given.json ?? false,
  };
}

function parser(): Argv {
  return yargs()
    .scriptName('eddyline')
    .detectLocale(false)
    .parserConfiguration({
      'dot-notation': false,
      'boolean-negation': false,
      'parse-positional-numbers': false,
    })
    .command('run <case>', 'Solve a case and write its results', (run) =>
      solving(run.positional('case', CASE)),
    )
    .command('check <case>', 'Check a case and describe it, without solving', (check) =>
      reading(check.positional('case', CASE)),
    )
    .command('validate [cases..]', 'Solve cases and compare them with what they expect', (validate) =>
      solving(validate.positional('cases', { ...CASE, describe: 'Default: all the shipped cases' })).option(
        'quick',
        {
          type: 'boolean',
          describe: 'Leave out cases of more than 250,000 cells',
        },
      ),
    )
    .example('$0 run cavity --set Re=400', 'Solve a shipped case with another parameter')
    .demandCommand(1, 'Name a command: run, check or validate.')
    .recommendCommands()
    .strict()
    .version(version())
    .alias('help', 'h')
    .fail((message, error) => {
      throw usageError(message ?? error.message);
    });
}

function reading(command: Argv): Argv {
  return command.options({
    set: {
      type: 'string',
      array: true,
      nargs: 1,
      describe: 'Override a parameter (Re=400) or a dotted key (solver.cycle=V); may be repeated',
    },
    json: { type: 'boolean', describe: 'Print JSON alone on standard output' },
  });
}

function solving(command: Argv): Argv {
  return reading(command).options({
    out: { type: 'string', requiresArg: true, describe: 'The results folder [default: output/<case name>]' },
    backend: { choices: BACKENDS, requiresArg: true, describe: 'What runs the kernels [default: auto]' },
    threads: { type: 'number', requiresArg: true, describe: 'Threads of the native back end' },
  });
}

function splitSetting(setting: string): [string, string] {
  const equals = setting.indexOf('=');
  if (equals < 1) throw usageError(`--set takes key=value, such as Re=400, but got "${setting}".`);
  return [setting.slice(0, equals).trim(), setting.slice(equals + 1)];
}

function usageError(message: string): InputError {
  return new InputError(`${message}\nSee "eddyline --help".`);
}
