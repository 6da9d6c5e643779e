/** The page's worker. It checks a case, or runs it and draws it on the way. */
import { CaseError } from '../../case/error.js';
import { describeCase } from '../../io/describe-case.js';
import { InputError } from '../../io/errors.js';
import { performRun } from '../../io/perform.js';
import { REPORT_FILE } from '../../report/page.js';
import { browserHost } from '../host.js';
import { TOO_LARGE } from '../load-case.js';
import { MemoryFolder } from '../memory-folder.js';
import { archiveOf, loadDraft } from './draft-files.js';
import type { Draft, News, Order, Refusal } from '../messages.js';
import { Reporter } from './reporter.js';

const tell = (news: News): void => postMessage(news);
const stop = new AbortController();
const reporter = new Reporter(tell);

addEventListener('message', ({ data: order }: MessageEvent<Order>) => {
  if (order.type === 'stop') return stop.abort();
  if (order.type === 'seen') return reporter.paces[order.news].seen();
  if (order.type === 'show') return void (reporter.shownField = order.field);
  (order.type === 'check' ? check : run)(order.draft).catch((error: unknown) =>
    tell({ type: 'refused', ...refusalFor(error) }),
  );
});

async function check(draft: Draft): Promise<void> {
  const { loaded } = await loadDraft(draft);
  browserHost(loaded).openJob();
  tell({ type: 'checked', case: describeCase(loaded) });
}

async function run(draft: Draft): Promise<void> {
  const started = performance.now();
  const { loaded, files } = await loadDraft(draft);
  const folder = new MemoryFolder();
  const host = browserHost(loaded, { signal: stop.signal, folder, watch: reporter.watcherOf(loaded) });
  const { summary } = (await performRun(loaded, host, reporter.listenerOf(loaded, folder), started)).result;
  reporter.showResults(loaded, folder, summary);
  const report = new Blob([folder.bytes(REPORT_FILE)], { type: 'text/html' });
  tell({ type: 'finished', summary, report, archive: await archiveOf(draft, files, folder) });
}

function refusalFor(error: unknown): Refusal {
  if (error instanceof InputError)
    return { message: error.message, problems: error.cause instanceof CaseError ? error.cause.problems : [] };
  // The browser has less to give than the limit allows for.
  if (error instanceof RangeError && /memory|allocation/i.test(error.message))
    return { message: TOO_LARGE, problems: [] };
  return {
    message: `This is a defect in Eddyline. Please report it.\n${error}\n${(error as Error).stack}`,
    problems: [],
  };
}
