/** The flow over time: frames that are shot during a run, and get their common colours at its end. */
import type { FlowFields } from '../../measure/fields.js';
import { coloured, scaleFor } from './colours.js';
import { cutsOf, placeOf } from './cuts.js';
import { figureSvg } from './figure.js';
import { quantitiesOf, SheetValues, solidNodesOf, type Quantity, type SolidNode } from './quantities.js';
import { Scene, type Surroundings } from './scene.js';
import type { Shades } from './shades.js';
import { Sheet } from './sheet.js';
import { closeUpOf, viewOf } from './view.js';

/** A frame has a few pixels to a cell, so that it costs little beside the steps. */
const [PIXELS_PER_NODE, MOST_PIXELS] = [8, 120_000];
/** However little time it has, it keeps this share of them; and so many are always cheap. */
const [LEAST_DETAIL, CHEAP_PIXELS] = [0.35, 6000];

export interface Frame {
  readonly time: number;
  /** Tells what the images show, and of which part of the grid. */
  readonly subject: string;
  /** One for each quantity. */
  readonly images: readonly Shades[];
}

export interface Film {
  readonly times: readonly number[];
  /** Each figure shows its last image. `images` are data URLs, for the element with the id `imageId`. */
  readonly reels: readonly { readonly svg: string; readonly imageId: string; readonly images: string[] }[];
}

/** It looks at the first of the slices. */
export class Camera {
  private readonly scene: Scene;
  private readonly subject: string;
  private readonly solid: readonly SolidNode[];
  private surroundings: Surroundings | undefined;

  /** `detail` is the share of the full number of pixels that there is time for. */
  constructor(fields: FlowFields, detail = 1) {
    const sheet = new Sheet(fields, cutsOf(fields)[0]);
    const view = closeUpOf(sheet) ?? viewOf(sheet.bounds);
    const full = Math.min(PIXELS_PER_NODE * sheet.counts[0] * sheet.counts[1], MOST_PIXELS);
    const pixels = Math.min(full, Math.max(detail * full, LEAST_DETAIL * full, CHEAP_PIXELS));
    this.scene = new Scene(sheet, view, pixels);
    this.solid = solidNodesOf(fields, sheet);
    this.subject = JSON.stringify([sheet.cut, view.window, quantitiesOf(fields).map(({ key }) => key)]);
  }

  shoot(fields: FlowFields): Frame {
    const { scene, subject } = this;
    const values = this.valuesOf(fields);
    const images = quantitiesOf(fields).map((quantity) => scene.shades(quantity, values));
    return { time: fields.time, subject, images };
  }

  /** One quantity as it is now, with streamlines, for someone who watches the run. As SVG. */
  still(fields: FlowFields, quantity: Quantity): string {
    const { scene } = this;
    const values = this.valuesOf(fields);
    const shades = scene.shades(quantity, values);
    const scale = scaleFor([shades], quantity.map);
    const [image, streamlines] = [coloured(shades, scale), scene.lines(values, quantity)];
    this.surroundings ??= scene.surroundings(fields);
    return figureSvg({
      id: 'still',
      title: this.titleOf(quantity),
      scene,
      scale,
      image,
      streamlines,
      ...this.surroundings,
    });
  }

  /** It ends with the flow `last`. Frames of another subject, as another release may have shot, are left out. */
  film(earlier: readonly Frame[], last: FlowFields): Film {
    const { scene } = this;
    const frames = earlier.filter(({ time, subject }) => time <= last.time && subject === this.subject);
    if (frames.at(-1)?.time !== last.time) frames.push(this.shoot(last));
    const surroundings = scene.surroundings(last);
    const reels = quantitiesOf(last).map((quantity, n) => {
      const shades = frames.map(({ images }) => images[n]);
      const scale = scaleFor(shades, quantity.map);
      const images = shades.map((image) => coloured(image, scale));
      const [id, title] = [`film-${n}`, this.titleOf(quantity)];
      const svg = figureSvg({ id, title, scene, scale, image: images[images.length - 1], ...surroundings });
      return { svg, imageId: `${id}-image`, images };
    });
    return { times: frames.map(({ time }) => time), reels };
  }

  /** Cut cells show the solver's own values, since fits to them would be most of a frame's cost. */
  private valuesOf(fields: FlowFields): SheetValues {
    return new SheetValues(fields.withoutObstacles(), this.scene.sheet, this.solid);
  }

  private titleOf({ title }: Quantity): string {
    return [title, placeOf(this.scene.sheet)].filter(Boolean).join(', ');
  }
}
