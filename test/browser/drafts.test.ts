import { unzipSync } from 'fflate';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { MemoryFolder } from '../../src/browser/memory-folder.js';
import { archiveOf, loadDraft } from '../../src/browser/worker/draft-files.js';
import { TextHistory } from '../../src/browser/page/history.js';

const SQUARE = new Blob(['3 3\n0 1 2 0 1 2 0 1 2\n0 0 0 1 1 1 2 2 2\n']);
const draftOn = (path, files) => ({
  name: 'mine',
  text: `grid: { file: ${path} }\nelliptic: { diffusivity: 1 }\nboundaries: { default: { value: 0 } }`,
  files,
});

afterEach(() => vi.unstubAllGlobals());

it.each([
  ['meshes/a.xyz', ['mine/meshes/a.xyz']],
  ['meshes\\a.xyz', ['mine/meshes/a.xyz']],
  ['./a.xyz', []],
  ['../a.xyz', []],
  ['/meshes/a.xyz', []],
])('packs the file %s where the case names it, if that is inside its folder', async (path, more) => {
  const draft = draftOn(path, { 'a.xyz': SQUARE });
  const archive = await archiveOf(draft, (await loadDraft(draft)).files, new MemoryFolder());
  const names = Object.keys(unzipSync(new Uint8Array(await archive.arrayBuffer())));
  expect(names).toEqual(['mine/a.xyz', ...more, 'mine/case.yaml']);
});

it('says how to supply a missing file', async () => {
  await expect(loadDraft(draftOn('a.xyz', {}))).rejects.toThrow(/"a.xyz".*Add files/s);
});

it('says that a shipped file did not come', async () => {
  vi.stubGlobal('fetch', () => Promise.reject(new TypeError('Failed to fetch')));
  await expect(loadDraft(draftOn('a.xyz', { 'a.xyz': 'cases/a.xyz' }))).rejects.toThrow(/a.xyz did not load/);
});

it('undoes any edits, a run of one kind at a time, and redoes them', () => {
  const property = fc.property(fc.array(fc.constantFrom('a', 'b', undefined)), (kinds) => {
    const history = new TextHistory('start');
    kinds.forEach((kind, n) => history.write(String(n), kind));
    const endsOfSteps = kinds.flatMap((kind, n) => (kind && kind === kinds[n + 1] ? [] : String(n)));
    const texts = ['start', ...endsOfSteps];
    for (const text of texts.toReversed()) {
      expect(history.text).toBe(text);
      history.undo();
    }
    for (const text of texts) {
      expect(history.text).toBe(text);
      history.redo();
    }
  });
  fc.assert(property, { seed: 1 });
});
