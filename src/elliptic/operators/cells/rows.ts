/** Gathers linear terms into the rows of a matrix. */
import { GHOSTS } from '../../../grid/axis.js';
import { forEachCell, type Grid } from '../../../grid/grid.js';
import { dot, triple, type Triple } from '../../../grid/vector.js';

/** A sum of terms in φ. Each is a difference, so that large coefficients do not round small ones away. */
export interface Terms {
  /** weight · (φ[to] − φ[from]) */
  addStep(from: number, to: number, weight: number): void;
  /** weight · (value − φ[from]) */
  addStepToValue(from: number, value: number, weight: number): void;
  addKnown(value: number): void;
}

/** The terms that are added for a cell make up its residual: given − rowSum φ − Σ weight · (φ[offset] − φ). */
export class CellRows implements Terms {
  readonly given: Float64Array;
  readonly rowSums: Float64Array;
  /** The neighbours that some row has. */
  readonly entries: { readonly offset: Triple; readonly weights: Float64Array }[] = [];
  private slot = 0;
  /** The offsets that a row can reach, their weights, and their numbers by distance in memory. */
  private readonly offsets: Triple[] = [];
  private readonly weights: (Float64Array | undefined)[] = [];
  private readonly numbers: Uint8Array;
  private readonly middle: number;

  constructor({ size, strides, padding }: Grid) {
    this.given = new Float64Array(size);
    this.rowSums = new Float64Array(size);
    this.middle = dot(padding, strides);
    this.numbers = new Uint8Array(2 * this.middle + 1);
    const reach = triple((a) => Math.min(padding[a], GHOSTS));
    forEachCell({ start: triple((a) => 0 - reach[a]), end: triple((a) => reach[a] + 1) }, (offset) => {
      this.numbers[this.middle + dot(offset, strides)] = this.offsets.push(offset) - 1;
      this.weights.push(undefined);
    });
  }

  /** Further terms go to the row of this cell. */
  of(slot: number): Terms {
    this.slot = slot;
    return this;
  }

  addStep(from: number, to: number, weight: number): void {
    this.addWeight(from, weight);
    this.addWeight(to, -weight);
  }

  addStepToValue(from: number, value: number, weight: number): void {
    this.addWeight(from, weight);
    this.rowSums[this.slot] += weight;
    this.given[this.slot] += weight * value;
  }

  addKnown(value: number): void {
    this.given[this.slot] += value;
  }

  private addWeight(other: number, weight: number): void {
    if (other === this.slot || weight === 0) return;
    const number = this.numbers[this.middle + other - this.slot];
    let weights = this.weights[number];
    if (!weights) {
      weights = this.weights[number] = new Float64Array(this.given.length);
      this.entries.push({ offset: this.offsets[number], weights });
    }
    weights[this.slot] += weight;
  }
}
