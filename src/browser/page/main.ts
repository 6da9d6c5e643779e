/** Starts the page, and lets the user move between cases. The address names the case: `#cavity`. */
import { STYLE } from '../../report/style.js';
import { CasePanel } from './case-panel.js';
import { OWN_CASE, shippedCases } from './catalogue.js';
import { element, part } from './dom.js';
import { RunPanel } from './run-panel.js';
import { UserCase } from './user-case.js';

const FIRST_CASE = 'cavity';

document.head.prepend(element('style', {}, STYLE));
shippedCases().then(
  (shipped) => start([OWN_CASE, ...shipped].map((each) => new UserCase(each))),
  (error: Error) => part('about').replaceChildren(`The list of cases did not load. ${error.message}`),
);

function start(cases: readonly UserCase[]): void {
  const named = (name: string): UserCase | undefined => cases.find(({ shipped }) => shipped.name === name);
  const chooser = chooserOf(cases);
  const runPanel = new RunPanel();
  const casePanel = new CasePanel(named(OWN_CASE.name)!, (current) => {
    const { name, title } = current.shipped;
    chooser.value = name;
    chooser.selectedOptions[0].text = labelOf(current);
    document.title = `${title} · Eddyline`;
    if (current !== addressed()) history.pushState(null, '', `#${name}`);
    runPanel.compareWith(current);
  });
  const addressed = (): UserCase => named(location.hash.slice(1)) ?? named(FIRST_CASE)!;
  const run = (): void => runPanel.run(casePanel.current);

  chooser.addEventListener('change', () => casePanel.open(named(chooser.value)!));
  addEventListener('hashchange', () => casePanel.open(addressed()));
  part('run').addEventListener('click', run);
  addEventListener('keydown', (event) => {
    const isInParameter = part('parameters').contains(event.target as Node);
    if (event.key !== 'Enter' || event.repeat || !(event.ctrlKey || event.metaKey || isInParameter)) return;
    event.preventDefault();
    run();
  });
  addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void casePanel.add([...event.dataTransfer.files]);
  });
  addEventListener(
    'beforeunload',
    (event) => cases.some(({ isAtRisk }) => isAtRisk) && event.preventDefault(),
  );
  casePanel.open(addressed());
}

function chooserOf(cases: readonly UserCase[]): HTMLSelectElement {
  const chooser = part<HTMLSelectElement>('case');
  for (const label of new Set(cases.map(({ shipped }) => shipped.group))) {
    const options = cases
      .filter(({ shipped }) => shipped.group === label)
      .map((each) => new Option(labelOf(each), each.shipped.name));
    chooser.append(element('optgroup', { label }, ...options));
  }
  return chooser;
}

function labelOf({ shipped, isEdited }: UserCase): string {
  return isEdited ? `${shipped.title} (edited)` : shipped.title;
}
