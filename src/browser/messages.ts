/** What the page and its worker tell each other. A worker takes one task, so that its memory goes with it. */
import type { CaseProblem } from '../case/error.js';
import type { CaseDescription, RunEvent, Summary } from '../io/api.js';
import type { Picture } from '../report/picture.js';

/** A case as the user has it. */
export interface Draft {
  readonly name: string;
  readonly text: string;
  /** A shipped file is given by its address. */
  readonly files: Readonly<Record<string, Blob | string>>;
}

/** The worker sends the next news of such a type only when the last has been seen. */
export type Paced = 'step' | 'fields' | 'charts';

export type Order =
  | { readonly type: 'check' | 'run'; readonly draft: Draft }
  | { readonly type: 'show'; readonly field: string }
  | { readonly type: 'seen'; readonly news: Paced }
  | { readonly type: 'stop' };

export type Figures = Pick<Summary, 'measures' | 'positions' | 'times' | 'forces' | 'expectations'>;

/** A field that is not shown during a run is not drawn, and has no `svg`. */
export type FieldPicture = Pick<Picture, 'name'> & Partial<Picture>;

export interface Refusal {
  readonly message: string;
  readonly problems: readonly CaseProblem[];
}

export interface Finished {
  readonly summary: Summary;
  readonly report: Blob;
  /** The results folder with the case, as a ZIP file. */
  readonly archive: Blob;
}

export type News =
  | Exclude<RunEvent, { type: 'end' }>
  | { readonly type: 'fields'; readonly pictures: readonly FieldPicture[]; readonly figures: Figures }
  | { readonly type: 'charts'; readonly pictures: readonly Picture[] }
  | { readonly type: 'checked'; readonly case: CaseDescription }
  | ({ readonly type: 'refused' } & Refusal)
  | ({ readonly type: 'finished' } & Finished);
