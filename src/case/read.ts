/** Reads a case section by section, going on past mistakes so that all are reported together. */
import type { Case, CaseOptions, CaseSource } from './case.js';
import { COMMON_SECTIONS } from './common.js';
import { Entry } from './document/entry.js';
import { applyOverride } from './document/overrides.js';
import { Report } from './document/report.js';
import { parseTree } from './document/yaml.js';
import { UnitsNeeded, type UnitTable } from './formula/quantities.js';
import { readElliptic } from './read-elliptic.js';
import { FLOW_SECTIONS, readFlow } from './read-flow.js';
import { nearestName, quoted } from './wording.js';

const FORMAT_VERSION = 1;
const TOP_KEYS = [...COMMON_SECTIONS, ...FLOW_SECTIONS, 'elliptic'];

/** Gives a case that is ready to solve, or throws a `CaseError` with every mistake in it. */
export async function readCase(source: CaseSource, options: CaseOptions = {}): Promise<Case> {
  try {
    return await read(source, options, () => {
      throw new UnitsNeeded();
    });
  } catch (error) {
    if (!(error instanceof UnitsNeeded)) throw error;
    // Loading the units takes longer than reading a case, so only a case that has one pays for it.
    const { lookUpUnit } = await import('./formula/units.js');
    return read(source, options, lookUpUnit);
  }
}

async function read(source: CaseSource, options: CaseOptions, lookUpUnit: UnitTable): Promise<Case> {
  const root = readRoot(source, options);
  const readFile = async (path: string, largest: number): Promise<Uint8Array> =>
    source.readFile(path, largest);
  return (isElliptic(root) ? readElliptic : readFlow)(root, {
    options,
    readFile,
    openFile: source.openFile,
    lookUpUnit,
  });
}

/** Also if the key is misspelt, since all else would look like a mistake in a flow. */
function isElliptic(root: Entry): boolean {
  return [...root.named('a case')!.keys()].some((key) => nearestName(key, TOP_KEYS) === 'elliptic');
}

function readRoot({ fileName, text, isFromCode }: CaseSource, { set = {} }: CaseOptions): Entry {
  const report = new Report();
  const tree = parseTree(
    text,
    (line) => ({ file: fileName, line: isFromCode ? undefined : line }),
    '',
    report,
  );
  if (tree.kind !== 'map') {
    const found = tree.kind === 'empty' ? 'The file is empty.' : 'This is not a case.';
    new Entry(tree, '', report).refuse(
      `${found} A case has the keys grid, fluid and boundaries, each with a colon.`,
    );
    throw report.toError();
  }
  for (const override of Object.entries(set)) applyOverride(tree, TOP_KEYS, override, report);
  const root = new Entry(tree, '', report);
  // Another format has other keys, so this comes before they are checked.
  if (!checkFormat(root.named('a case')?.get('format'))) throw report.toError();
  return root;
}

function checkFormat(entry: Entry | undefined): boolean {
  const format = entry?.text('a version number');
  if (format === undefined || Number(format) === FORMAT_VERSION) return true;
  entry?.refuse(
    `Format ${quoted(format)} is not available in this version. It reads format ${FORMAT_VERSION}; a later format needs a later Eddyline.`,
  );
  return false;
}
