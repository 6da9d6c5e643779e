/** Reads a case whose text and files are handed over. */
import { CASE_FILE } from '../case/case.js';
import { LIMITS, tooLarge } from '../case/limits.js';
import { bytesOf } from '../formats/bytes.js';
import { decodeText } from '../formats/text.js';
import type { CaseInput } from '../io/case-definition.js';
import { InputError } from '../io/errors.js';
import type { LoadedCase } from '../io/load-case.js';
import { readNamedCase, textOf } from '../io/read-named-case.js';
import type { SolveOptions } from './solve-case.js';

/** In bytes: three quarters of what WebAssembly can address. Browsers do not tell how much there is. */
const MEMORY_LIMIT = 3e9;
export const TOO_LARGE =
  'The case is too large for a browser. The command line can use all the memory of a machine.';

/** The key of the file that a case means by `path`. A file that the user has picked comes without its folder. */
export function keyOf(path: string, files: object): string | undefined {
  return [path, path.replace(/^\.\//, ''), path.replace(/.*\//, '')].find((key) => Object.hasOwn(files, key));
}

/** A string is the text of a case file. `onFile` hears of each path that the case asks for. */
export async function loadCase(
  name: string,
  source: CaseInput,
  { files = {}, set, schemes, sources }: SolveOptions,
  onFile?: (path: string) => void,
): Promise<LoadedCase> {
  const isFromCode = typeof source !== 'string';
  const bytes = bytesOf(isFromCode ? textOf(source) : source);
  if (bytes.length > LIMITS.caseFile)
    throw new InputError(`Cannot read the case: ${tooLarge(LIMITS.caseFile)}.`);
  const readFile = async (path: string, largest: number): Promise<Uint8Array> => {
    onFile?.(path);
    const key = keyOf(path, files);
    if (key === undefined) throw new Error('ENOENT');
    const file = new Blob([files[key] as BlobPart]);
    if (file.size > largest) throw new InputError(tooLarge(largest));
    return new Uint8Array(await file.arrayBuffer());
  };
  try {
    const given = {
      fileName: isFromCode ? 'case' : CASE_FILE,
      text: decodeText(bytes),
      isFromCode,
      readFile,
    };
    return await readNamedCase(name, given, { set, schemes, sources, memoryLimit: MEMORY_LIMIT });
  } catch (error) {
    if (error instanceof InputError && /GB of memory/.test(error.message)) error.message += `\n${TOO_LARGE}`;
    throw error;
  }
}
