/** The shipped cases, as a catalogue and as starting points. */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { CASE_FILE } from '../case/case.js';
import { unknownName } from '../case/wording.js';
import { InputError, systemReason } from './errors.js';
import { schemaFile, shippedCases } from './installation.js';
import { CASE_FILES } from './load-case.js';
import { STARTER_CASE } from './starter-case.js';

export interface ShippedCase {
  readonly name: string;
  readonly title: string;
  /** `validate` leaves it out unless asked. */
  readonly long: boolean;
}

/** Telling a long run takes reading its case in full, which is seconds for all. A test keeps this list true. */
const LONG_RUNS = ['channel-les', 'cylinder-shedding', 'square-shedding', 'taylor-green', 'wave-breaking'];

/** The cases that come with Eddyline. */
export async function listCases(): Promise<ShippedCase[]> {
  return [...shippedCases()].map(([name, folder]) => {
    const { title = '' } = parse(readFileSync(join(folder, CASE_FILE), 'utf8')) as { title?: string };
    return { name, title, long: LONG_RUNS.includes(name) };
  });
}

/**
 * Writes a case to start from: a copy of a shipped one with its data, or else a channel with an obstacle. Gives
 * the paths of the files.
 * @throws InputError if that would overwrite a file. Nothing has been written by then.
 */
export async function newCase(folder: string, { from }: { readonly from?: string } = {}): Promise<string[]> {
  if (folder === '') throw new InputError('A new case needs the path of a folder.');
  const files = from === undefined ? new Map([[CASE_FILE, Buffer.from(STARTER_CASE)]]) : filesOf(from);
  files.set(
    CASE_FILE,
    Buffer.from(`# yaml-language-server: $schema=${schemaAddress()}\n${files.get(CASE_FILE)}`),
  );
  try {
    if (existsSync(folder) && !statSync(folder).isDirectory())
      throw new InputError(`"${folder}" is a file. Choose another name for the folder.`);
    const taken = [...CASE_FILES, ...files.keys()].find((name) =>
      lstatSync(join(folder, name), { throwIfNoEntry: false }),
    );
    if (taken)
      throw new InputError(
        `"${join(folder, taken)}" is there already, and stays as it is. Choose another folder.`,
      );
    return [...files].map(([name, content]) => {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      // Written and not copied, since the files of an installation may be read-only.
      writeFileSync(path, content, { flag: 'wx' });
      return path;
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Cannot write a case into "${folder}": ${systemReason(error)}. Choose another folder.`,
    );
  }
}

/** Its page stays behind: that is about the shipped case, and links to the manual. */
function filesOf(name: string): Map<string, Buffer> {
  const shipped = shippedCases();
  const folder = shipped.get(name);
  if (!folder) throw new InputError(unknownName('shipped case', name, [...shipped.keys()]));
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) => path !== 'README.md' && statSync(join(folder, path)).isFile(),
  );
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

/** Editors end the address at a blank. */
function schemaAddress(): string {
  const path = schemaFile();
  return /[\s\\]/.test(path) ? pathToFileURL(path).href : path;
}
