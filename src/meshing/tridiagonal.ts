/** The equations lower[i] x[i−1] + diagonal[i] x[i] + upper[i] x[i+1] = values[i] along one grid line. */
export class Tridiagonal {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
  /** The right side, which `solve` replaces by the solution. */
  readonly values: Float64Array;
  /** How much each unknown changes with x[0]. */
  private readonly response: Float64Array;

  constructor(private readonly count: number) {
    const row = (): Float64Array => new Float64Array(count + 1);
    [this.lower, this.diagonal, this.upper] = [row(), row(), row()];
    [this.values, this.response] = [row(), row()];
  }

  /** Both ends, x[0] and x[count], are zero; or else, on a periodic line, they are one more unknown. */
  solve(periodic: boolean): void {
    const { lower, diagonal, upper, values, response, count } = this;
    const [firstValue, firstUpper] = [values[0], upper[0]];
    // Thomas's algorithm, with the ends at zero for the values and at one for the response.
    values[0] = values[count] = upper[0] = 0;
    response[0] = response[count] = 1;
    for (let i = 1; i < count; i++) {
      const inverse = 1 / (diagonal[i] - lower[i] * upper[i - 1]);
      upper[i] *= inverse;
      values[i] = (values[i] - lower[i] * values[i - 1]) * inverse;
      response[i] = -lower[i] * response[i - 1] * inverse;
    }
    for (let i = count - 1; i > 0; i--) {
      values[i] -= upper[i] * values[i + 1];
      response[i] -= upper[i] * response[i + 1];
    }
    if (!periodic) return;
    const end =
      (firstValue - lower[0] * values[count - 1] - firstUpper * values[1]) /
      (diagonal[0] + lower[0] * response[count - 1] + firstUpper * response[1]);
    for (let i = 0; i < count; i++) values[i] += end * response[i];
  }
}
