/** Builds all that goes to a browser into one folder: the page, its worker, the library and the shipped cases. */
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { build } from 'esbuild';
import { parse } from 'yaml';
import { writeNotices } from './notices.js';
import { ROOT } from './project.js';

const GROUPS = { steady: 'Steady flows', time: 'Flows in time', elliptic: 'Scalar problems' };

/** wabt asks for these only under Node. Left in, they would trouble users' own bundlers. */
const withoutNodeInWabt = {
  name: 'without Node in wabt',
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:)?(fs|path|crypto)$/ }, ({ path, importer }) =>
      /[\\/]wabt[\\/]/.test(importer) ? { path, namespace: 'absent' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: '' }));
  },
};

export const FOR_BROWSERS = {
  absWorkingDir: ROOT,
  entryPoints: {
    eddyline: 'src/browser/index.ts',
    page: 'src/browser/page/main.ts',
    worker: 'src/browser/worker/main.ts',
  },
  bundle: true,
  platform: 'browser',
  format: 'esm',
  target: 'es2023',
  // The worker and the library share the core. wabt and the units load on request.
  splitting: true,
  chunkNames: 'parts/[name]-[hash]',
  metafile: true,
};

export async function buildPage(outdir) {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const bundle = await build({
    ...FOR_BROWSERS,
    outdir,
    define: { EDDYLINE_VERSION: JSON.stringify(version) },
    plugins: [withoutNodeInWabt],
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    logLevel: 'warning',
  });
  writeNotices(outdir, [bundle]);
  cpSync(join(ROOT, 'LICENSE'), join(outdir, 'LICENSE.txt'));
  for (const file of ['index.html', 'page.css', 'case-panel.css', 'run-panel.css'])
    cpSync(join(ROOT, 'src/browser/page', file), join(outdir, file));

  const names = readdirSync(join(ROOT, 'cases')).filter((name) =>
    existsSync(join(ROOT, 'cases', name, 'case.yaml')),
  );
  const entries = names.map(entryOf).sort((a, b) => a.title.localeCompare(b.title, 'en'));
  const cases = Object.values(GROUPS).flatMap((label) => entries.filter(({ group }) => group === label));
  writeFileSync(join(outdir, 'cases.json'), JSON.stringify({ format: 1, cases }));
  for (const { name, files } of cases)
    for (const file of files) cpSync(join(ROOT, 'cases', name, file), join(outdir, 'cases', name, file));
}

/** A `ShippedCase` of src/browser/page/catalogue.ts. */
function entryOf(name) {
  const inCase = (path) => join(ROOT, 'cases', name, path);
  const text = readFileSync(inCase('case.yaml'), 'utf8');
  const { title = name, time, elliptic } = parse(text);
  const page = existsSync(inCase('README.md')) ? readFileSync(inCase('README.md'), 'utf8') : '';
  const [, paragraph = ''] = page.split(/\r?\n\r?\n/);
  const files = readdirSync(inCase('.'), { recursive: true }).filter(
    (path) => !['case.yaml', 'README.md'].includes(path) && statSync(inCase(path)).isFile(),
  );
  return {
    name,
    title,
    group: GROUPS[elliptic ? 'elliptic' : time ? 'time' : 'steady'],
    about: paragraph.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1'),
    text,
    files: files.map((path) => path.replaceAll(sep, '/')),
  };
}
