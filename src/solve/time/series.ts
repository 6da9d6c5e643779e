/** The last few values of some arrays, with their times. */
import { sourceOf } from '../../grid/block.js';
import { lagrangeWeights } from '../../grid/lagrange.js';
import type { Location } from '../../grid/grid.js';
import type { GridStore } from '../../grid/store.js';
import type { Storage } from '../../kernel/backend.js';
import type { Combiner } from '../../kernel/vectors.js';
import type { SolverState } from './settings.js';

/** An array by its name in a saved state. Without a location, it is a single number. */
export interface Member {
  readonly name: string;
  readonly location?: Location;
}

/** Enough for a parabola. */
export const DEPTH = 3;

export class Series {
  /** The newest first, as are `values`. */
  times: number[] = [];
  /** By age, then by member. Those older than `times` tells of mean nothing. */
  readonly values: Storage[][];

  constructor(
    private readonly store: GridStore,
    private readonly combiner: Combiner,
    private readonly members: readonly Member[],
  ) {
    this.values = Array.from({ length: DEPTH }, () =>
      members.map(({ location }) =>
        location === undefined ? store.backend.allocate('f64', 1) : store.allocateField('f64'),
      ),
    );
  }

  /** Copies the arrays, in place of the oldest. */
  push(time: number, arrays: readonly Storage[]): void {
    this.values.unshift(this.values.pop()!);
    this.times = [time, ...this.times].slice(0, DEPTH);
    arrays.forEach((array, n) => this.combiner.set(this.values[0][n], [[1, array]]));
  }

  /** Sets the arrays to a polynomial through the newest values. */
  extrapolate(time: number, degree: number, arrays: readonly Storage[]): void {
    const weights = lagrangeWeights(this.times.slice(0, degree + 1), time);
    arrays.forEach((array, n) => {
      this.combiner.set(
        array,
        weights.map((weight, age) => [weight, this.values[age][n]]),
      );
    });
  }

  /** The same with a line through the last two stages of the θ method, once there are two. */
  extrapolateStages(time: number, theta: number, arrays: readonly Storage[]): void {
    const { times, values } = this;
    if (theta === 1 || times.length < DEPTH) return this.extrapolate(time, 1, arrays);
    const [last, before] = lagrangeWeights(
      [0, 1].map((age) => theta * times[age] + (1 - theta) * times[age + 1]),
      time,
    );
    const weights = [theta * last, (1 - theta) * last + theta * before, (1 - theta) * before];
    arrays.forEach((array, n) =>
      this.combiner.set(
        array,
        weights.map((weight, age) => [weight, values[age][n]]),
      ),
    );
  }

  async save(): Promise<SolverState> {
    const numbers: Record<string, number> = {};
    const fields: Record<string, SolverState['fields'][string]> = {};
    for (const [age, time] of this.times.entries()) {
      numbers[this.timeKey(age)] = time;
      for (const [n, { name, location }] of this.members.entries()) {
        const [key, storage] = [`${name} ${age}`, this.values[age][n]];
        if (location === undefined) numbers[key] = (await storage.read())[0];
        else fields[key] = { location, source: sourceOf(await this.store.heldBlock(storage)) };
      }
    }
    return { numbers, fields };
  }

  restore({ numbers, fields }: SolverState): void {
    this.times = this.values.map((_, age) => numbers[this.timeKey(age)]).filter((time) => time !== undefined);
    this.times.forEach((_, age) => {
      this.members.forEach(({ name, location }, n) => {
        const [key, storage] = [`${name} ${age}`, this.values[age][n]];
        if (location === undefined) storage.write([numbers[key]]);
        else this.store.fill(storage, location, fields[key].source);
      });
    });
  }

  private timeKey(age: number): string {
    return `time of ${this.members[0].name} ${age}`;
  }
}
