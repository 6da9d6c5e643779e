/** From the words of a command line to what the user asks for. */
import yargs, { type Argv } from 'yargs';
import { InputError, version, type RefineOptions, type RunOptions, type ValidateOptions } from '../index.js';
import { COMMANDS, type CommandName, type Grammar, type SHELLS } from './grammar.js';

const LAST_PORT = 65535;

export interface Request {
  readonly command: CommandName;
  readonly cases: readonly string[];
  readonly options: Omit<RunOptions & ValidateOptions & RefineOptions, 'onEvent'>;
  readonly json: boolean;
  /** Of `sweep`. */
  readonly values: Readonly<Record<string, readonly string[]>>;
  /** Of `new`. */
  readonly folder: string;
  readonly from?: string;
  /** Of `serve`. */
  readonly port?: number;
  readonly export?: string;
  /** Of `completion`. */
  readonly shell: (typeof SHELLS)[number];
}

/** What the user asks for; or the text to show, for `--help` and `--version`. */
export function parseArguments(args: readonly string[]): Request | string {
  const leading = Object.hasOwn(COMMANDS, args[0]) ? (args[0] as CommandName) : undefined;
  const [parser, rest] = leading ? [commandParser(leading), args.slice(1)] : [generalParser(), args];
  let shown = '';
  const parsed = parser.parseSync(rest, {}, (_error, _parsed, output) => void (shown = output));
  if (shown) return shown;
  const [command, stray] = leading ? [leading, ...parsed._] : parsed._;
  if (stray !== undefined) throw usageError(`Unknown argument: ${stray}`);
  if (!Object.hasOwn(COMMANDS, command)) throw usageError(`Unknown command: ${command}`);

  const given = parsed as unknown as Omit<Request['options'], 'set'> &
    Pick<Request, 'folder' | 'from' | 'port' | 'export' | 'shell'> & {
      values?: string[];
      case?: string;
      cases?: string[];
      set?: string[];
      json?: boolean;
    };
  for (const name of ['out', 'backend', 'threads', 'from', 'port', 'export'] as const) {
    if (Array.isArray(given[name])) throw usageError(`--${name} is given more than once.`);
  }
  const { out, backend, threads, quick, long, resume, time, folder, from, port, shell } = given;
  for (const name of ['out', 'export'] as const) {
    if (given[name] === '') throw usageError(`--${name} needs the path of a folder.`);
  }
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= LAST_PORT))
    throw usageError(`--port takes a whole number from 0 to ${LAST_PORT}.`);
  const set = Object.fromEntries((given.set ?? []).map(splitSetting));
  return {
    command: command as CommandName,
    cases: given.cases ?? (given.case === undefined ? [] : [given.case]),
    options: { set, out, backend, threads, quick, long, resume, time },
    json: given.json ?? false,
    values: sweptValues(given.values ?? []),
    folder,
    from,
    port,
    export: given.export,
    shell,
  };
}

function generalParser(): Argv {
  const parser = baseParser('eddyline');
  for (const [name, grammar] of Object.entries(COMMANDS)) {
    parser.command(`${name} ${grammar.usage}`.trim(), grammar.summary, defining(grammar));
  }
  return parser
    .example('$0 run cavity --set Re=400', 'Solve a shipped case with another parameter')
    .example('$0 sweep cavity Re=100,400,1000', 'Solve it three times, for one table')
    .demandCommand(1, `Name a command: ${Object.keys(COMMANDS).join(', ')}.`)
    .recommendCommands();
}

/** yargs lays out the help of any command but its default one on every parse, which is slow. */
function commandParser(name: CommandName): Argv {
  const grammar = COMMANDS[name];
  return baseParser(`eddyline ${name}`, grammar).command(
    `$0 ${grammar.usage}`.trim(),
    grammar.summary,
    defining(grammar),
  );
}

function baseParser(name: string, grammar?: Grammar): Argv {
  return yargs()
    .scriptName(name)
    .detectLocale(false)
    .parserConfiguration({
      'dot-notation': false,
      'boolean-negation': false,
      'parse-positional-numbers': false,
    })
    .strict()
    .version(version())
    .alias('help', 'h')
    .fail((message, error) => {
      const isShort = grammar && message?.startsWith('Not enough non-option');
      throw usageError(isShort ? usageOf(name, grammar) : (message ?? error.message));
    });
}

/** The message for a command that lacks an operand. */
function usageOf(name: string, { usage, operands }: Grammar): string {
  const meanings = Object.entries(operands).map(([operand, { describe }]) => `  ${operand}: ${describe}`);
  return [`Something is missing. Write: ${name} ${usage}`, ...meanings].join('\n');
}

function defining({ operands, options }: Grammar): (command: Argv) => Argv {
  return (command) => {
    for (const [name, operand] of Object.entries(operands)) command.positional(name, operand);
    return command.options(options);
  };
}

function sweptValues(operands: readonly string[]): Request['values'] {
  const lists = operands.map((operand): [string, string[]] => {
    const equals = operand.indexOf('=');
    if (equals < 1)
      throw usageError(`A sweep takes key=a,b,c without blanks, such as Re=100,400, but got "${operand}".`);
    return [operand.slice(0, equals).trim(), splitAtCommas(operand.slice(equals + 1))];
  });
  const twice = lists.find(([key], n) => lists.findIndex(([other]) => other === key) < n);
  if (twice)
    throw usageError(`"${twice[0]}" is swept twice. Give all its values at once: ${twice[0]}=a,b,c.`);
  return Object.fromEntries(lists);
}

/** Commas inside brackets or quotes belong to a value. */
function splitAtCommas(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    if (/^[([{]$/.test(piece)) depth++;
    if (/^[)\]}]$/.test(piece)) depth--;
    if (piece === ',' && depth === 0) values.push('');
    else values[values.length - 1] += piece;
  }
  if (depth !== 0)
    throw usageError(`The brackets in "${text}" do not match. If it holds blanks, put it in quotes.`);
  return values.map((value) => value.trim());
}

function splitSetting(setting: string): [string, string] {
  const equals = setting.indexOf('=');
  if (equals < 1) throw usageError(`--set takes key=value, such as Re=400, but got "${setting}".`);
  return [setting.slice(0, equals).trim(), setting.slice(equals + 1)];
}

function usageError(message: string): InputError {
  return new InputError(`${message}\nSee "eddyline --help".`);
}
