/** A box for each parameter. It rewrites the value in the case's text, so the text is always the whole case. */
import { isMap, isScalar, parseDocument } from 'yaml';
import { element, part } from './dom.js';

interface Parameter {
  readonly name: string;
  readonly value: string;
  /** Where the value stands in the text. */
  readonly range: readonly number[];
}

/** Anything else may end the value, or the line. */
const NEEDS_NO_QUOTES = /^-?[\w.(][\w.()+*/^ -]*$/;

/** Boxes stay while their names do, and so keep the focus. */
export function showParameters(text: string): void {
  const parameters = parametersIn(text);
  const boxes = part('parameters').getElementsByTagName('input');
  if (namesOf([...boxes]) !== namesOf(parameters))
    part('parameters').replaceChildren(
      ...parameters.map(({ name }) =>
        element('label', {}, name, element('input', { name, spellcheck: false, autocomplete: 'off' })),
      ),
    );
  parameters.forEach(({ value }, n) => (boxes[n].value = value));
}

function namesOf(list: readonly { readonly name: string }[]): string {
  return list.map(({ name }) => name).join();
}

function parametersIn(text: string): Parameter[] {
  const parameters = parseDocument(text).get('parameters');
  return (isMap(parameters) ? parameters.items : []).flatMap(({ key, value }) =>
    isScalar(key) && isScalar(value) && value.range
      ? [{ name: String(key.value), value: value.source ?? '', range: value.range }]
      : [],
  );
}

export function withParameter(text: string, name: string, value: string): string {
  const range = parametersIn(text).find((parameter) => parameter.name === name)?.range;
  if (!range) return text;
  const before = text.slice(0, range[0]).replace(/:$/, ': ');
  return before + (NEEDS_NO_QUOTES.test(value) ? value : JSON.stringify(value)) + text.slice(range[1]);
}
