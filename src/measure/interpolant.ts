/** Cubic interpolation between the nodes of one variable. */
import type { Triple } from '../grid/vector.js';
import type { NodeValues } from './node-values.js';
import type { Nodes } from './nodes.js';

/** Stands in for the third axis in 2D. */
const FLAT = { indices: [0], weights: [1] };

/** Its points are those of the grid's box, which are physical only on a Cartesian grid. */
export class Interpolant<Source extends Pick<NodeValues, 'at'> = Pick<NodeValues, 'at'>> {
  private readonly alongX = new Float64Array(4);
  private readonly alongY = new Float64Array(4);
  private readonly alongZ = new Float64Array(4);

  constructor(
    readonly nodes: readonly Nodes[],
    readonly source: Source,
  ) {}

  /**
   * Cubic along each axis. No axis goes first, so the value does not change if the case is turned.
   * `less` gives an amount to take from each node's value first.
   */
  at(point: Triple, less?: NodeValues['at']): number {
    const { source, nodes } = this;
    const x = nodes[0].stencilAt(point[0]);
    const y = nodes[1].stencilAt(point[1]);
    const z = nodes.length > 2 ? nodes[2].stencilAt(point[2]) : undefined;
    const { indices: layers, weights: layerWeights } = z ?? FLAT;

    // These gather the values at the nodes along one axis, interpolated along the other axes.
    const { alongX, alongY, alongZ } = this;
    const { indices: columns, weights: columnWeights } = x;
    for (let m = 0; m < 4; m++) alongX[m] = alongY[m] = alongZ[m] = 0;
    let cubic = 0;
    for (let k = 0; k < layers.length; k++) {
      for (let j = 0; j < y.indices.length; j++) {
        const rowWeight = y.weights[j] * layerWeights[k];
        let rowValue = 0;
        for (let i = 0; i < columns.length; i++) {
          const value =
            source.at(columns[i], y.indices[j], layers[k]) -
            (less?.(columns[i], y.indices[j], layers[k]) ?? 0);
          alongX[i] += rowWeight * value;
          rowValue += columnWeights[i] * value;
        }
        alongY[j] += layerWeights[k] * rowValue;
        alongZ[k] += y.weights[j] * rowValue;
        cubic += rowWeight * rowValue;
      }
    }
    return (
      cubic - x.overshoot(alongX, cubic) - y.overshoot(alongY, cubic) - (z?.overshoot(alongZ, cubic) ?? 0)
    );
  }
}
