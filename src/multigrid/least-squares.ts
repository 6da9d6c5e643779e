/** Keeps nearly dependent vectors, known only in single precision, from getting huge weights. */
const REGULARISATION = 1e-7;

/**
 * The weights α, with Σα = 1, that minimise |Σ αⱼ vⱼ|, from the vectors' inner products M: α ∝ M⁻¹ 1.
 * If there is no such minimum, all weight goes to the last vector.
 */
export function smallestCombination(products: readonly (readonly number[])[]): number[] {
  const size = products.length;
  const rows = products.map((row, i) => [...row.with(i, row[i] * (1 + REGULARISATION)), 1]);
  for (const [i, pivotRow] of rows.entries()) {
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[i] / pivotRow[i];
      for (let column = i; column <= size; column++) row[column] -= factor * pivotRow[column];
    }
  }
  const solution = rows.map((row, i) => row[size] / row[i]);
  const total = solution.reduce((sum, value) => sum + value);
  const weights = solution.map((value) => value / total);
  return weights.every(Number.isFinite) ? weights : weights.map((_, i) => Number(i === size - 1));
}
