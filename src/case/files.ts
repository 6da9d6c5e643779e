/** The files that a case names. */
import { FormatError } from '../formats/error.js';
import type { Entry } from './document/entry.js';
import { LIMITS } from './limits.js';
import { quoted } from './wording.js';

/**
 * What `parse` makes of the file that an entry names. A mistake in the file is reported with the file's own name
 * and line, under the key of `owner`. With `ifMissing`, which says what follows, a missing file is only a warning.
 */
export async function readNamedFile<Content, Given = Uint8Array>(
  entry: Entry,
  readFile: (path: string, largest: number) => Promise<Given>,
  parse: (bytes: Given, file: string) => Content,
  { owner = entry, ifMissing = '', largest = LIMITS.table } = {},
): Promise<Content | undefined> {
  const file = entry.text('the name of a file');
  if (file === undefined) return undefined;
  const bytes = await readFile(file, largest).catch((error: unknown) => {
    const reason = error instanceof Error ? error.message : String(error);
    if (ifMissing && reason.includes('ENOENT'))
      return void entry.warn(`There is no file ${quoted(file)}. ${ifMissing}`);
    const cause = reason.includes('ENOENT')
      ? "there is no such file. Paths start from the case's directory"
      : reason.replace(/\.$/, '');
    return entry.refuse(`Cannot read ${quoted(file)}: ${cause}.`);
  });
  try {
    return bytes === undefined ? undefined : parse(bytes, file);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return entry.report.refuse({ file, line: error.line }, owner.key, error.message);
  }
}
