/** The pictures of a run. They are the report's SVG, shown as images, in which nothing can run. */
import { element, part } from './dom.js';
import type { FieldPicture } from '../messages.js';

/** An image keeps its old picture until the new one has loaded, so nothing flickers. */
export function showImages(holder: HTMLElement, pictures: readonly Required<FieldPicture>[]): void {
  while (holder.children.length > pictures.length) holder.lastElementChild!.remove();
  pictures.forEach(({ name, svg }, n) => {
    const image = (holder.children[n] as HTMLImageElement | undefined) ?? holder.appendChild(element('img'));
    image.alt = name;
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  });
}

/** One picture at a time. Their names are `FIELD` or `FIELD-VIEW`, and each part has a row of buttons. */
export class FieldView {
  /** The user's choices. They outlast a run. */
  field = '';
  private view = '';
  private pictures: readonly FieldPicture[] = [];

  constructor(private readonly onField: () => void) {}

  show(pictures: readonly FieldPicture[]): void {
    this.pictures = pictures;
    const fields = [...new Set(pictures.map(fieldOf))];
    const field = fields.includes(this.field) ? this.field : fields[0];
    showButtons(part('field-names'), fields, field, (chosen) => {
      this.field = chosen;
      this.show(this.pictures);
      this.onField();
    });

    const ofField = pictures.filter((picture) => fieldOf(picture) === field);
    const views = ofField.map(viewOf);
    const place = Math.max(views.indexOf(this.view), 0);
    showButtons(part('field-views'), views.length > 1 ? views : [], views[place], (chosen) => {
      this.view = chosen;
      this.show(this.pictures);
    });

    const shown = ofField.at(place);
    if (!shown) showImages(part('field'), []);
    else if (shown.svg) showImages(part('field'), [{ name: shown.name, svg: shown.svg }]);
  }
}

function fieldOf({ name }: FieldPicture): string {
  return name.split('-')[0];
}

/** `speed-z-whole` is the "z slice, whole domain". */
function viewOf({ name }: FieldPicture): string {
  const suffixes = name.split('-').slice(1);
  return (
    suffixes.map((each) => (each === 'whole' ? 'whole domain' : `${each} slice`)).join(', ') || 'close-up'
  );
}

/** Buttons stay while they can, or a click that spans two frames would be lost. */
function showButtons(
  row: HTMLElement,
  labels: string[],
  pressed: string,
  choose: (label: string) => void,
): void {
  if (labels.join() !== [...row.children].map(({ textContent }) => textContent).join())
    row.replaceChildren(...labels.map((label) => element('button', { onclick: () => choose(label) }, label)));
  for (const button of row.children) button.ariaPressed = String(button.textContent === pressed);
}
