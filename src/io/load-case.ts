/** Finds a case on disk and reads it. */
import { createHash } from 'node:crypto';
import { readFileSync, statSync, type Stats } from 'node:fs';
import { totalmem } from 'node:os';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { CASE_FILE } from '../case/case.js';
import type { Case, EllipticCase, FlowCase } from '../case/index.js';
import { LIMITS, tooLarge } from '../case/limits.js';
import type { Flow } from '../flow/problem.js';
import type { Bytes } from '../formats/bytes.js';
import { FormatError } from '../formats/error.js';
import { decodeText } from '../formats/text.js';
import type { Grid } from '../grid/grid.js';
import { Crew } from '../grid/partition/crew.js';
import type { Origin } from '../report/page.js';
import type { CheckOptions, RunOptions } from './api.js';
import type { CaseInput } from './case-definition.js';
import { InputError, systemReason } from './errors.js';
import { shippedCases } from './installation.js';
import { refuseUnknownOptions } from './known-options.js';
import { memoryOfAll } from './ranks/costs.js';
import { mpiOf, requireAlike } from './ranks/join.js';
import { readNamedCase, textOf } from './read-named-case.js';
import { UnchangedFile } from './unchanged-file.js';

export const CASE_FILES = [CASE_FILE, 'case.yml', 'case.json'];

const HASHED_AT_ONCE = 2 ** 16;

export type LoadedCase = Case & Source;
export type LoadedFlow = FlowCase & Source;
export type LoadedElliptic = EllipticCase & Source;

interface Source {
  /** Names the results folder. */
  readonly name: string;
  /** Where the paths in the case start. Only a case on a disk has this and `digest`. */
  readonly directory?: string;
  /** Of its text, the files that it names and its plug-ins, so that a study can tell whether they have changed. */
  readonly digest?: string;
  /** Of a steady run in a study: a flow on the same grid, to start from in place of full multigrid. */
  readonly start?: Flow;
  readonly origin: Origin;
}

/** `grid` takes the place of the case's own. */
export async function loadCase(
  source: CaseInput,
  options: CheckOptions & Pick<RunOptions, 'ranks'>,
  grid?: Grid,
): Promise<LoadedCase> {
  refuseUnknownOptions(options);
  const { set, schemes, sources, ranks } = options;
  const memoryLimit = ranks ? memoryOfAll(mpiOf(ranks), availableMemory()) : availableMemory();
  const isFromCode = typeof source !== 'string';
  const fileName = isFromCode ? 'case' : findCaseFile(source);
  const folder = dirname(resolve(fileName));
  const name = CASE_FILES.includes(basename(fileName)) ? basename(folder) : parse(fileName).name;
  const hash = createHash('sha256');
  const hashed = <Content extends string | Uint8Array>(content: Content): Content => {
    hash.update(content);
    return content;
  };
  const text = hashed(isFromCode ? textOf(source) : readText(fileName));
  // Ranks share the work of reading, so they must know at each step that they read the same.
  const compare = (): void => ranks && requireAlike(mpiOf(ranks), [hash.copy().digest('hex'), set]);
  compare();
  const compared =
    <Content>(read: (path: string) => Content) =>
    async (path: string, largest: number): Promise<Content> => {
      try {
        return read(checkedPath(resolve(folder, path), largest));
      } finally {
        compare();
      }
    };
  const readFile = compared((path) => hashed(readFileSync(path)));
  const openFile = compared((path) => {
    const bytes = bytesOnDisk(path);
    for (let at = 0; at < bytes.length; at += HASHED_AT_ONCE) hashed(bytes.subarray(at, at + HASHED_AT_ONCE));
    return bytes;
  });
  const loaded = await readNamedCase(
    /^\.*$/.test(name) ? 'case' : name,
    { fileName, text, isFromCode, readFile, openFile: ranks && openFile },
    { set, schemes, sources, grid, memoryLimit, crew: ranks && new Crew(mpiOf(ranks)) },
  );
  const plugIns = loaded.origin.text.slice(text.length);
  return { ...loaded, directory: folder, digest: hash.update(plugIns).digest('hex') };
}

/** In bytes. */
export function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** A file or folder of the user's goes before a shipped case of the same name. */
function findCaseFile(source: string): string {
  const entry = entryAt(source);
  if (entry?.isFile()) return source;
  const own = entry && caseFileIn(source);
  if (own) return own;

  const shipped = shippedCases();
  const folder = shipped.get(source);
  if (folder) return join(folder, CASE_FILE);
  if (entry) throw new InputError(`"${source}" holds no case.yaml or case.json.`);
  throw new InputError(
    `There is no case "${source}". Give a case folder, a case file, or one of the shipped cases: ` +
      `${[...shipped.keys()].join(', ')}.`,
  );
}

function caseFileIn(folder: string): string | undefined {
  const present = CASE_FILES.filter((name) => entryAt(join(folder, name))?.isFile());
  if (present.length > 1) {
    throw new InputError(`"${folder}" holds ${present.join(' and ')}. Give the path of the one to use.`);
  }
  return present.length > 0 ? join(folder, present[0]) : undefined;
}

function entryAt(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw unreadable(path, systemReason(error));
  }
}

function readText(path: string): string {
  try {
    return decodeText(readFileSync(checkedPath(path, LIMITS.caseFile)));
  } catch (error) {
    throw unreadable(path, error instanceof InputError ? error.message : systemReason(error));
  }
}

/** A device or a pipe has no size, and might never end. */
function checkedPath(path: string, largest: number): string {
  const entry = statSync(path);
  if (!entry.isFile())
    throw new InputError(entry.isDirectory() ? 'it is a folder' : 'it is not a plain file');
  if (entry.size > largest) throw new InputError(tooLarge(largest));
  return path;
}

/** Each part is read when it is asked for, until the end of the run. */
function bytesOnDisk(path: string): Bytes {
  const file = new UnchangedFile(path);
  const length = file.found.size;
  return {
    length,
    subarray(start, end) {
      const part = new Uint8Array(Math.max(0, Math.min(end, length) - start));
      try {
        file.read(part, start);
      } catch (error) {
        throw unreadable(path, error instanceof FormatError ? `it ${error.message}` : systemReason(error));
      }
      return part;
    },
  };
}

function unreadable(path: string, reason: string): InputError {
  return new InputError(`Cannot read "${path}": ${reason}.`);
}
