/** A case file as a tree whose values remember where they were written. Numbers are still text. */

export interface Origin {
  readonly file: string;
  readonly line?: number;
}

export type Tree = Origin &
  (
    | { readonly kind: 'text'; readonly text: string }
    | { readonly kind: 'list'; readonly items: Tree[] }
    | { readonly kind: 'map'; readonly members: Map<string, Tree> }
    /** A key with nothing after it. */
    | { readonly kind: 'empty' }
    /** A key that was not written. */
    | { readonly kind: 'absent' }
    /** Its mistake is already reported, so readers pass over it in silence. */
    | { readonly kind: 'faulty' }
  );

export function childKey(parent: string, child: string | number): string {
  if (typeof child === 'number') return `${parent}[${child}]`;
  return parent === '' ? child : `${parent}.${child}`;
}
