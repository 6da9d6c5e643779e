/** The commands with their operands and options, as data: the parser, the help and shell completion all read it. */
import type { Options, PositionalOptions } from 'yargs';
import type { RunOptions } from '../index.js';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;
const BACKENDS: readonly NonNullable<RunOptions['backend']>[] = ['auto', 'native', 'wasm', 'js', 'gpu'];

export interface Grammar {
  /** In the notation of yargs. */
  readonly usage: string;
  readonly summary: string;
  readonly operands: Readonly<Record<string, PositionalOptions>>;
  readonly options: Readonly<Record<string, Options>>;
}

const flag = (describe: string): Options => ({ type: 'boolean', describe });

const CASE = { type: 'string', describe: 'A case folder, its file, or the name of a shipped case' } as const;

const json = flag('Print JSON alone on standard output');
const READING = {
  set: {
    type: 'string',
    array: true,
    nargs: 1,
    describe: 'Override a parameter (Re=400) or a dotted key (solver.cycle=V); may be repeated',
  },
  backend: { choices: BACKENDS, requiresArg: true, describe: 'What runs the kernels [default: auto]' },
  json,
} as const;
const SOLVING = {
  ...READING,
  out: { type: 'string', requiresArg: true, describe: 'The results folder [default: output/<case name>]' },
  threads: { type: 'number', requiresArg: true, describe: 'Threads of the native or wasm back end' },
} as const;
const STUDYING = { ...SOLVING, resume: flag('Keep the finished runs whose case has not changed') };

export const COMMANDS = {
  new: {
    usage: '<folder>',
    summary: 'Start a case of your own',
    operands: { folder: { type: 'string', describe: 'Where to write it; nothing is overwritten' } },
    options: { from: { type: 'string', requiresArg: true, describe: 'The shipped case to copy' } },
  },
  list: { usage: '', summary: 'List the shipped cases', operands: {}, options: { json } },
  check: {
    usage: '<case>',
    summary: 'Check a case and describe it, without solving',
    operands: { case: CASE },
    options: READING,
  },
  run: {
    usage: '<case>',
    summary: 'Solve a case and write its results',
    operands: { case: CASE },
    options: { ...SOLVING, resume: flag('Go on from the checkpoint in the results folder') },
  },
  sweep: {
    usage: '<case> <values..>',
    summary: 'Solve a case for each combination of values',
    operands: {
      case: CASE,
      values: { type: 'string', describe: 'A key and its values: Re=100,400 or solver.cycle=V,W' },
    },
    options: STUDYING,
  },
  refine: {
    usage: '<case>',
    summary: 'Estimate the error of each measure from two coarser grids',
    operands: { case: CASE },
    options: { ...STUDYING, time: flag('Vary the time step, and not the grid') },
  },
  validate: {
    usage: '[cases..]',
    summary: 'Solve cases and compare them with what they expect',
    operands: { cases: { ...CASE, describe: 'Default: the shipped cases, but for long runs' } },
    options: {
      ...SOLVING,
      long: flag('Also take the shipped cases that are long runs'),
      quick: flag('Leave out cases of more than 250,000 cells'),
    },
  },
  serve: {
    usage: '',
    summary: 'Serve a page that edits and solves cases in the browser',
    operands: {},
    options: {
      port: {
        type: 'number',
        requiresArg: true,
        describe: 'On 127.0.0.1; 0 takes any that is free [default: 8321]',
      },
      export: {
        type: 'string',
        requiresArg: true,
        conflicts: 'port',
        describe: 'Write the page into this folder, for any static host, and end',
      },
    },
  },
  completion: {
    usage: '[shell]',
    summary: 'Print a script that lets the shell complete commands',
    operands: { shell: { choices: SHELLS, default: 'bash', describe: 'The shell to write it for' } },
    options: {},
  },
} satisfies Record<string, Grammar>;

export type CommandName = keyof typeof COMMANDS;
