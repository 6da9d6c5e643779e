/** The files of a draft, on their way into a run and out again. */
import { zipSync } from 'fflate';
import { CASE_FILE } from '../../case/case.js';
import { bytesOf } from '../../formats/bytes.js';
import { InputError } from '../../io/errors.js';
import type { LoadedCase } from '../../io/load-case.js';
import { keyOf, loadCase } from '../load-case.js';
import type { MemoryFolder } from '../memory-folder.js';
import type { Draft } from '../messages.js';

type Files = Record<string, Blob>;

/** Of a path that does not stay inside the case's folder. */
const LEADS_OUTSIDE = /^\/|^\w:|(^|\/)\.\.\//;

/** `files` has each file also at the path by which the case names it, where the command line would look. */
export async function loadDraft(draft: Draft): Promise<{ loaded: LoadedCase; files: Files }> {
  const given: Files = {};
  for (const [key, file] of Object.entries(draft.files))
    given[key] = typeof file === 'string' ? await fetched(file) : file;

  const files = { ...given };
  const place = (path: string): void => {
    const key = keyOf(path, given);
    if (key !== undefined && !LEADS_OUTSIDE.test(path)) files[path.replace(/^\.\//, '')] = given[key];
  };
  try {
    return { loaded: await loadCase(draft.name, draft.text, { files: given }, place), files };
  } catch (error) {
    if (error instanceof InputError && error.message.includes('no such file'))
      error.message += '\nThe page cannot look on your disk. Give it a missing file with "Add files…".';
    throw error;
  }
}

async function fetched(address: string): Promise<Blob> {
  const response = await fetch(address.split('/').map(encodeURIComponent).join('/')).catch(() => undefined);
  if (!response?.ok) throw new InputError(`${address} did not load. Is the server still running?`);
  return response.blob();
}

/** A ZIP file of the case and its results. It is not compressed, since that would take longer than a small run. */
export async function archiveOf({ name, text }: Draft, files: Files, results: MemoryFolder): Promise<Blob> {
  const entries: Record<string, Uint8Array> = {};
  for (const file of results.files) entries[`${name}/results/${file}`] = results.bytes(file);
  for (const [path, file] of Object.entries(files))
    entries[`${name}/${path}`] = new Uint8Array(await file.arrayBuffer());
  entries[`${name}/${CASE_FILE}`] = bytesOf(text);
  return new Blob([zipSync(entries, { level: 0 }) as Uint8Array<ArrayBuffer>], { type: 'application/zip' });
}
