/** A field's image with one byte to a pixel, before it has colours. */
import type { Interval } from '../../formats/svg.js';
import { packPixels, type PackedPixels } from '../png.js';
import type { Raster } from './raster.js';
import { extremes } from './sheet.js';
import { quantile, scatteredSample } from './view.js';

export interface Shades extends PackedPixels {
  /** The least and the greatest value. */
  readonly extremes: Interval;
  /** The range that is worth telling apart. Most shades lie evenly in it, and the rest between it and the extremes. */
  readonly usual: Interval;
}

/** The shade of a pixel without a value. */
export const BLANK = 255;
const [OUTER, INNER] = [24, 206];

/**
 * `values` are at the nodes. The share `outliers` of the picture may lie beyond each end of the usual range.
 * `unseen` are the extremes of any cells that have no node.
 */
export function shadesOf(raster: Raster, values: Float64Array, outliers: number, unseen?: Interval): Shades {
  const { width, height } = raster;
  const seen = extremes(values);
  const ends = unseen ? extremes(Float64Array.of(...seen, ...unseen)) : seen;
  const usual = outliers > 0 ? usualRange(raster.sampleSome(values), values, ends, outliers) : ends;
  const knots = Float64Array.of(ends[0], ...usual, ends[1]);
  const [indices, row] = [new Uint8Array(width * height), new Float64Array(width)];
  for (let start = 0; start < indices.length; start += width) {
    raster.sampleRun(values, start, row);
    shadeRow(row, indices, start, knots);
  }
  return { ...packPixels(indices, width), extremes: ends, usual };
}

/**
 * A singular corner must not take the colours, so the share `outliers` of the pixels may lie beyond each end. Nor must
 * a quiet far field, so the nodes have a say too: they crowd where things happen. An extreme near the rest is kept.
 */
export function usualRange(
  pixels: Float64Array,
  nodes: Float64Array,
  [least, most]: Interval,
  outliers: number,
): Interval {
  const [ofPixels, ofNodes] = [pixels, nodes].map(scatteredSample);
  const middle = quantile(ofPixels, 0.5);
  const byNodes = (share: number): number => middle + (quantile(ofNodes, share) - middle) / 3;
  const low = Math.min(quantile(ofPixels, outliers), byNodes(outliers));
  const high = Math.max(quantile(ofPixels, 1 - outliers), byNodes(1 - outliers));
  if (!(high - low > 1e-6 * (most - least))) return [least, most];
  const near = (high - low) / 2;
  return [low - least < near ? least : low, most - high < near ? most : high];
}

function shadeRow(row: Float64Array, indices: Uint8Array, start: number, knots: Float64Array): void {
  const low = knots[1];
  const high = knots[2];
  const below = OUTER / (low - knots[0] || Infinity);
  const within = INNER / (high - low || Infinity);
  const above = OUTER / (knots[3] - high || Infinity);
  for (let p = 0; p < row.length; p++) {
    const value = row[p];
    const isAbove = value > high;
    const steps = (value - (isAbove ? high : low)) * (isAbove ? above : value < low ? below : within);
    const shade = (isAbove ? OUTER + INNER : OUTER) + steps + 0.5;
    indices[start + p] = shade >= 0 && shade < BLANK ? shade : BLANK;
  }
}

/** The values that the shades stand for, in three stretches. Along each they rise evenly. */
export function stretchesOf({ extremes, usual }: Shades): { shades: Interval; values: Interval }[] {
  return [
    { shades: [0, OUTER], values: [extremes[0], usual[0]] },
    { shades: [OUTER, OUTER + INNER], values: usual },
    { shades: [OUTER + INNER, BLANK - 1], values: [usual[1], extremes[1]] },
  ];
}
