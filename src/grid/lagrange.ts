/** The polynomial through values at some positions. */

/** The weights with which the values give its value at x. */
export function lagrangeWeights(positions: readonly number[], x: number): number[] {
  const weights: number[] = [];
  for (let m = 0; m < positions.length; m++) {
    let weight = 1;
    for (let n = 0; n < positions.length; n++) {
      if (n !== m) weight *= (x - positions[n]) / (positions[m] - positions[n]);
    }
    weights.push(weight);
  }
  return weights;
}

/** Those that give its slope. */
export function lagrangeSlopes(positions: readonly number[], x: number): number[] {
  return differentiated(lagrangeWeights, positions, x);
}

/** Those that give its second derivative. */
export function lagrangeCurvatures(positions: readonly number[], x: number): number[] {
  return differentiated(lagrangeSlopes, positions, x);
}

/** By the product rule: each factor (x − xₙ) / (xₘ − xₙ) in turn is replaced by its slope. */
function differentiated(
  weightsOf: typeof lagrangeWeights,
  positions: readonly number[],
  x: number,
): number[] {
  const derivatives = positions.map(() => 0);
  positions.forEach((omitted, n) => {
    weightsOf(positions.toSpliced(n, 1), x).forEach((weight, place) => {
      const m = place < n ? place : place + 1;
      derivatives[m] += weight / (positions[m] - omitted);
    });
  });
  return derivatives;
}
