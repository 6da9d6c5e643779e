/** A view of a sheet, with all that its pictures share. */
import type { Interval } from '../../formats/svg.js';
import type { SolvedFields } from '../../measure/solved.js';
import { isolinePath } from './isolines.js';
import type { Quantity, SheetValues } from './quantities.js';
import { Raster } from './raster.js';
import { shadesOf, type Shades } from './shades.js';
import { extremes, projected, type Sheet } from './sheet.js';
import { streamlinePath } from './streamlines.js';
import { obstacleImage, wallPath } from './solids.js';
import type { View } from './view.js';

/** Flow in the sheet below this share of the greatest speed may be no more than the solver's error. */
const STILL = 1e-6;

export interface Surroundings {
  readonly walls: string;
  readonly obstacles?: string;
}

export class Scene {
  private readonly raster: Raster;

  constructor(
    readonly sheet: Sheet,
    readonly view: View,
    mostPixels?: number,
  ) {
    this.raster = new Raster(sheet, view, mostPixels);
  }

  shades(quantity: Quantity, values: SheetValues, unseen?: Interval): Shades {
    return shadesOf(this.raster, values.of(quantity), quantity.outliers, unseen);
  }

  /** The streamlines of the velocity in the sheet or, where nothing moves, the isolines of a quantity. */
  lines(values: SheetValues, quantity: Quantity): string {
    const { sheet, view, raster } = this;
    const { velocity } = values;
    if (velocity.length === 0) {
      const atNodes = values.of(quantity);
      return isolinePath(view, raster, raster.sample(atNodes), extremes(atNodes));
    }
    const greatestSpeed = Math.max(...velocity.flatMap(extremes).map(Math.abs));
    const [u, v] = [0, 1].map((m) => raster.sample(projected(velocity, sheet.basis[m])));
    return streamlinePath(view, raster, u, v, STILL * greatestSpeed);
  }

  surroundings(fields: SolvedFields): Surroundings {
    const { sheet, view, raster } = this;
    return { walls: wallPath(fields, sheet, view), obstacles: obstacleImage(fields, sheet, view, raster) };
  }
}
