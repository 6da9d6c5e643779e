/** The page and `eddyline/browser` in Chromium, from a plain file server and below a path, as on any static host. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { buildPage } from '../../scripts/build-page.js';
import { pageFiles, servePage } from '../../src/cli/serve.js';
import { checkCase, solveCase } from '../../src/index.js';
import { COUETTE } from '../cli/execute.js';
import { HOSTILE, HOSTILE_CAVITY } from '../report/support.js';
import { hasChromium, launchChromium } from '../support/chromium.js';
import { scratchFolder } from '../support/scratch.js';

const box = (cells) => `grid:
  x: { range: [0, 1], cells: ${cells} }
  y: { range: [0, 1], cells: ${cells} }
`;
const DRIVEN = `fluid: { viscosity: 0.01 }
boundaries:
  default: wall
  lid: { side: ymax, type: wall, velocity: [1, 0] }
`;

describe.skipIf(!hasChromium)('the page (needs Chromium)', () => {
  let browser, server, address, page, faults;

  beforeAll(async () => {
    const site = mkdtempSync(join(tmpdir(), 'eddyline-site-'));
    await buildPage(join(site, 'some', 'where'));
    server = await servePage(pageFiles(site), 0);
    rmSync(site, { recursive: true });
    address = `${server.url}some/where/`;
    browser = await launchChromium();
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  beforeEach(async () => {
    [page, faults] = [await browser.newPage(), []];
    page.setDefaultTimeout(90_000);
    const context = page.context();
    context.on(
      'request',
      (request) =>
        /^(data|blob):/.test(request.url()) ||
        request.url().startsWith(address) ||
        faults.push(request.url()),
    );
    context.on('console', (message) => faults.push(message.text()));
    context.on('weberror', (error) => faults.push(error.error().message));
    await page.goto(`${address}index.html`);
    await parameter('Re').waitFor();
  });
  afterEach(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });

  const button = (name) => page.getByRole('button', { name, exact: true });
  const write = (text) => page.fill('#text', text);
  const ended = async () => {
    await page.locator('body[data-state=finished], body[data-state=failed]').waitFor();
    return page.textContent('#status');
  };
  const checked = () => page.textContent('#verdict[aria-busy=false]');
  const parameter = (name) => page.getByLabel(name, { exact: true });
  const choose = (name) => page.getByLabel('Case', { exact: true }).selectOption(name);
  const run = () => button('Run').click().then(ended);
  const svgOf = async (selector) =>
    decodeURIComponent(await page.locator(selector).first().getAttribute('src'));

  async function download(name) {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name }).click(),
    ]);
    return readFileSync(await file.path());
  }

  async function archived() {
    const files = unzipSync(await download('All files'));
    return Object.fromEntries(
      Object.entries(files).map(([path, bytes]) => [path.replace(/.*?\//, ''), strFromU8(bytes)]),
    );
  }

  it('solves a shipped case with other parameters, to the bits of the command line', async () => {
    const set = { Re: 100, n: 16 };
    for (const [name, value] of Object.entries(set)) await parameter(name).fill(String(value));
    expect(await page.inputValue('#text')).toContain('parameters: { Re: 100, n: 16 }');
    expect(await run()).toMatch(/converged.*16 × 16 cells/);

    const files = await archived();
    const { summary } = await solveCase('cavity', { set, backend: 'wasm', threads: 1 });
    expect(JSON.parse(files['results/summary.json'])).toMatchObject({
      backend: 'wasm',
      cycles: summary.cycles,
      measures: summary.measures,
    });
    expect(files['case.yaml']).toBe(await page.inputValue('#text'));
    expect(await page.locator('#figures td').allTextContents()).toContain('psiMin');
    await button('pressure').click();
    expect(await svgOf('#field img')).toContain('Pressure');
    // The points of Ghia et al. come from the case's CSV files.
    expect(await svgOf('#charts img[alt=vertical-u]')).toContain('Ghia');
    expect(String(await download('Download the report'))).toBe(files['results/report.html']);

    // Results last while the user edits or looks elsewhere, but do not pass for those of another text.
    const shown = () => Promise.all(['#field img', '#outdated'].map((part) => page.isVisible(part)));
    expect(await shown()).toEqual([true, false]);
    await parameter('Re').fill('200');
    expect(await shown()).toEqual([true, true]);
    await choose('sphere');
    expect(await shown()).toEqual([false, false]);
    await page.getByRole('link', { name: 'Lid-driven cavity' }).click();
    await parameter('Re').and(page.locator('[data-results=outdated] *')).fill('100');
    expect(await shown()).toEqual([true, false]);
  });

  it('shows a flow as it evolves, and has a report when it is stopped', async () => {
    await write(
      `${box(16)}${DRIVEN.replace('[1, 0]', '[sin(t), 0]')}time: { end: 1e5, step: 0.1 }\nmeasure: { middle: { value: u, at: [0.5, 0.5] } }`,
    );
    await button('Run').click();
    await button('vorticity').click();
    const seen = new Set();
    while (seen.size < 3) seen.add(await svgOf('#field img[alt=vorticity]'));
    await page.locator('#charts img[alt=history-middle]').waitFor();
    expect(await page.textContent('#status')).toMatch(/^t = .* of 100000/);
    expect(await page.locator('#figures td').allTextContents()).toContain('middle');
    await choose('poisson');
    await choose('cavity');
    await button('Stop').dblclick();
    expect(await ended()).toContain('interrupted');
    expect(await page.locator(':focus').textContent()).toBe('Run');
    expect(await page.textContent('#failure')).toContain('The run was interrupted.');

    const [report] = await Promise.all([
      page.waitForEvent('popup'),
      page.getByRole('link', { name: 'Open the report' }).click(),
    ]);
    await report.getByLabel('Time', { exact: true }).fill('0');
    expect(await report.textContent('output')).toBe('t = 0');
    // The PNG files are packed by other code than under Node.
    const width = await report.$eval('image', async ({ href }) => {
      const image = Object.assign(new Image(), { src: href.baseVal });
      await image.decode();
      return image.width;
    });
    expect(width).toBeGreaterThan(100);
  });

  it('shows mistakes as the command line does, and leads to their lines', async () => {
    const text = box(8) + DRIVEN.replace('viscosity', 'viscosty');
    const folder = scratchFolder();
    writeFileSync(join(folder, 'case.yaml'), text);
    const { message } = await checkCase(folder).catch((error) => error);
    await write(text);
    await page
      .getByRole('button', { name: /^case.yaml:4:/ })
      .first()
      .click();
    const rows = message.replaceAll(join(folder, 'case.yaml'), 'case.yaml').split('\n');
    expect(await page.locator('#verdict .failure > *').allTextContents()).toEqual(
      rows.map((row) => row.trim()),
    );
    expect(await page.locator('.mistaken').allTextContents()).toEqual(['fluid: { viscosty: 0.01 }']);
    expect(
      await page.$eval('#text', (area) => area.value.slice(area.selectionStart, area.selectionEnd)),
    ).toMatch(/^fluid.*}$/);
  });

  it('says what a browser cannot do', async () => {
    await parameter('n').fill('4096');
    expect(await run()).toContain('did not run');
    expect(await page.textContent('#failure')).toMatch(/case.yaml:\d+: grid.*too large for a browser/s);
    await write(`${box(8)}${DRIVEN}initial: { from: earlier }`);
    // The verdict comes even if a run begins, and is cut off, before it.
    await page.evaluate(() => ['run', 'stop', 'stop'].forEach((id) => document.getElementById(id).click()));
    expect(await ended()).toBe('Stopped, without a report.');
    expect(await checked()).toMatch(/case.yaml:8: initial.from: A browser cannot/);
    await page.setInputFiles('#add-files', {
      name: 'big.json',
      mimeType: 'text/plain',
      buffer: Buffer.alloc(1.1e6),
    });
    expect(await checked()).toMatch(/big.json.*too large/);
  });

  it('keeps hostile text as text', async () => {
    await write(JSON.stringify({ ...HOSTILE_CAVITY, [HOSTILE]: 1 }, null, 2));
    await run();
    expect(await checked()).toContain('<');
    expect(await page.locator('main :is(img, script, b)').count()).toBe(0);
    await write(JSON.stringify(HOSTILE_CAVITY, null, 2));
    expect(await run()).toContain('converged');
    expect(await page.locator('#figures td').allTextContents()).toContain(HOSTILE);
    expect(await page.locator('main :is(script, b, img:not(#pictures img))').count()).toBe(0);
  });

  it('takes a case and its Plot3D grid from the disk, and solves a scalar problem on it', async () => {
    const points = Array.from({ length: 81 }, (_, n) => [(n % 9) / 8, Math.floor(n / 9) / 8]);
    const grid = ['9 9', ...points.map(([x, y]) => x + y / 4), ...points.map(([, y]) => y)].join('\n');
    const text = `grid: { file: meshes/sheared.xyz }\nelliptic: { diffusivity: 1 }\nboundaries: { default: { value: x + 2 * y } }\nmeasure: { here: { value: phi, at: [0.5, 0.5] } }`;
    const picked = Object.entries({ 'mine.yaml': text, 'sheared.xyz': grid });
    await page.setInputFiles(
      '#add-files',
      picked.map(([name, content]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) })),
    );
    await page.locator('#files').getByText('sheared.xyz').waitFor();
    expect(await page.inputValue('#case')).toBe('my-case');
    expect(await run(), await checked()).toContain('converged');
    expect(JSON.parse((await archived())['results/summary.json']).measures.here).toBeCloseTo(1.5, 5);
    expect(await page.getAttribute('#field img', 'alt')).toBe('phi');
  });

  it('reads the STL file of a shipped case, and keeps edits over a change of case and a reload', async () => {
    await parameter('Re').fill('123');
    await choose('sphere');
    await parameter('n').fill('4');
    expect(await checked()).toMatch(/^No mistakes · \d+ × \d+ × \d+ cells/);
    await choose('cavity');
    expect(await page.textContent('#verdict')).not.toMatch(/\d+ × \d+ × \d+/);
    await choose('sphere');
    await page.reload();
    expect(await parameter('n').inputValue()).toBe('4');
    await page.goBack();
    await page.locator('#files').getByText('ghia-vertical.csv').waitFor();
    expect(await parameter('Re').inputValue()).toBe('123');
    const edited = () => page.locator('option', { hasText: '(edited)' }).count();
    expect(await edited()).toBe(2);
    await button('Undo all edits').click();
    await page.reload();
    expect([await parameter('Re').inputValue(), await edited()]).toEqual(['1000', 1]);
  });

  it('opens what the first version of its storage holds, and warns on leaving if it cannot store', async () => {
    await page.evaluate(() => localStorage.setItem('eddyline/1/cavity', 'parameters: { Re: 7 }'));
    await page.reload();
    expect(await parameter('Re').inputValue()).toBe('7');
    const mayLeave = () =>
      page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true })));
    await parameter('Re').fill('8');
    expect(await mayLeave()).toBe(true);
    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('', 'QuotaExceededError');
      };
    });
    await write('# more');
    expect(await mayLeave()).toBe(false);
  });

  it('undoes typing, parameters and a reset in turn, and indents a new line', async () => {
    const shipped = await page.inputValue('#text');
    await page.press('#text', 'Control+End');
    await page.keyboard.type('  # one\n# two');
    const typed = `${shipped}  # one\n  # two`;
    await parameter('Re').fill('');
    await page.keyboard.type('max(1, 2)');
    await button('Undo all edits').click();
    const after = async (keys) => page.press('#text', keys).then(() => page.inputValue('#text'));
    expect(await after('Control+z')).toBe(typed.replace('Re: 1000', 'Re: "max(1, 2)"'));
    expect(await after('Control+z')).toBe(typed);
    expect(await parameter('Re').inputValue()).toBe('1000');
    expect(await after('Control+z')).toBe(`${shipped}  # one\n  `);
    expect(await after('Control+Shift+z')).toBe(typed);
    // Back at the start of a line, its number is in sight again.
    await page.$eval('#editor', (editor) => editor.scrollTo(200, editor.scrollTop));
    await page.keyboard.press('Home');
    await page.keyboard.press('Enter');
    expect(await page.$eval('#editor', ({ scrollLeft }) => scrollLeft)).toBe(0);
  });

  it('takes a dropped case in a narrow, dark window, and brings its slices into sight', async () => {
    await page.setViewportSize({ width: 360, height: 640 });
    await page.emulateMedia({ colorScheme: 'dark' });
    const text = `${box(4)}  z: { range: [0, 1], cells: 4 }\nelliptic: { diffusivity: 1 }\nboundaries: { default: { value: x } }`;
    const dataTransfer = await page.evaluateHandle((content) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([content], 'cube.yaml'));
      return dropped;
    }, text);
    await page.dispatchEvent('#text', 'drop', { dataTransfer });
    await page.waitForURL(/#my-case$/);
    await page.press('#text', 'Control+Enter');
    expect(await ended()).toContain('4 × 4 × 4 cells');
    expect((await page.locator('#field img').boundingBox()).y).toBeLessThan(400);
    await button('x slice').click();
    expect(await page.getAttribute('#field img', 'alt')).toBe('phi-x');
    const look = await page.$eval('body', (body) => [
      body.scrollWidth,
      getComputedStyle(body).backgroundColor,
    ]);
    expect(look).toEqual([360, 'rgb(17, 23, 31)']);
  });

  it("offers the library to users' own pages, with units and source terms", async () => {
    const channel = { ...COUETTE, fluid: { viscosity: '1000 cm^2/s' }, parameters: { U: 0 } };
    // As text, since the test runner would rewrite an import in a function.
    const outcome = await page.evaluate(`(async () => {
      const { solveCase, f, InputError } = await import('./eddyline.js');
      const sources = { momentum: () => [f\`2 * \${0.5}\`, 0] };
      const { summary, fields } = await solveCase(${JSON.stringify(channel)}, { sources });
      const refusal = await solveCase('', { out: 'here' }).catch((error) => error instanceof InputError && error.message);
      return { summary, refusal, y: [...fields.get('y')], u: [...fields.get('u')] };
    })()`);
    expect(outcome.summary).toMatchObject({ status: 'converged', backend: 'wasm', files: [] });
    expect(outcome.refusal).toContain('"out"');
    // Poiseuille's parabola, with a peak of 1.25, on twelve uneven cells.
    expect(outcome.u).toHaveLength(96);
    outcome.u.forEach((u, n) =>
      expect(Math.abs(u - 5 * outcome.y[n] * (1 - outcome.y[n]))).toBeLessThan(0.03),
    );
  });
});
