/** The pictures of the fields with which a run ended. */
import { AXIS_NAMES } from '../../grid/grid.js';
import type { SolvedFields } from '../../measure/solved.js';
import type { Picture } from '../picture.js';
import { coloured, scaleFor } from './colours.js';
import { cutsOf, placeOf } from './cuts.js';
import { figureSvg } from './figure.js';
import { quantitiesOf, SheetValues, SPEED, type Quantity } from './quantities.js';
import { Scene } from './scene.js';
import { Sheet } from './sheet.js';
import { closeUpOf, viewOf, type View } from './view.js';

/** A picture may take so many pixels. That holds its cost to a small share of the solver's. */
const [PIXELS_PER_NODE, FEWEST_PIXELS] = [6, 80_000];

interface Trouble {
  readonly cell: readonly number[];
  readonly position: readonly number[];
}

/** Every field on every slice, speed first. The slices of a failed run pass through its `trouble`, which is ringed. */
export function fieldPictures(fields: SolvedFields, trouble?: Trouble): Picture[] {
  return cutsOf(fields, trouble?.cell).flatMap((cut, order) => {
    const sheet = new Sheet(fields, cut);
    const values = new SheetValues(fields, sheet);
    const slice = fields.grid.dimension === 3 ? [AXIS_NAMES[cut.normal]] : [];

    const picturesOf = (view: View, quantities: readonly Quantity[], part?: string): Picture[] => {
      const scene = new Scene(
        sheet,
        view,
        Math.max(PIXELS_PER_NODE * sheet.counts[0] * sheet.counts[1], FEWEST_PIXELS) / (part ? 2 : 1),
      );
      const images = quantities.map((quantity) =>
        scene.shades(
          quantity,
          values,
          sheet.extremesOf(fields, quantity === SPEED ? { velocity: 'size' } : quantity.key),
        ),
      );
      const streamlines = scene.lines(values, quantities[0]);
      const shared = { scene, streamlines, trouble: trouble?.position, ...scene.surroundings(fields) };
      return quantities.map(({ name, title, map }, n) => {
        const scale = scaleFor([images[n]], map);
        const suffixes = [...slice, ...(part ? [part] : [])];
        const figure = {
          id: ['field', n, ...suffixes].join('-'),
          title: [title, placeOf(sheet), part && `${part} domain`].filter(Boolean).join(', '),
          image: coloured(images[n], scale),
        };
        return { name: [name, ...suffixes].join('-'), svg: figureSvg({ ...shared, ...figure, scale }) };
      });
    };
    const [whole, closeUp] = [viewOf(sheet.bounds), closeUpOf(sheet)];
    const shown = quantitiesOf(fields);
    const pictures = picturesOf(closeUp ?? whole, shown);
    return closeUp && (order === 0 || trouble)
      ? [...pictures, ...picturesOf(whole, shown.slice(0, 1), 'whole')]
      : pictures;
  });
}
