/** The shipped cases. The build lists them in cases.json. */
import { STARTER_CASE } from '../../io/starter-case.js';

export interface ShippedCase {
  readonly name: string;
  readonly title: string;
  readonly group: string;
  /** The first paragraph of its page, with `code` in backticks. */
  readonly about: string;
  readonly text: string;
  readonly files: readonly string[];
}

/** What `eddyline new` writes. A case file from the user's disk takes its place. */
export const OWN_CASE: ShippedCase = {
  name: 'my-case',
  title: 'A case of your own',
  group: 'Your own',
  about:
    'Change this case, or add your own case file and the files that it names. You can drop them on this page.',
  text: STARTER_CASE,
  files: [],
};

export async function shippedCases(): Promise<ShippedCase[]> {
  const response = await fetch('cases.json');
  if (!response.ok) throw new Error(`cases.json: ${response.status} ${response.statusText}`);
  return ((await response.json()) as { cases: ShippedCase[] }).cases;
}
