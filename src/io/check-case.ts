/** Describes a case without solving it. */
import { AXIS_NAMES } from '../grid/grid.js';
import { estimateMemory } from '../solve/memory.js';
import type { CaseDescription, CheckOptions } from './api.js';
import { loadCase, type LoadedCase } from './load-case.js';

/**
 * Reads and checks a case: a folder, a file, or the name of a shipped case.
 * @throws InputError with every mistake in it.
 */
export async function checkCase(source: string, options: CheckOptions = {}): Promise<CaseDescription> {
  return describeCase(await loadCase(source, options));
}

export function describeCase({
  name,
  title,
  parameters,
  problem,
  measures,
  warnings,
}: LoadedCase): CaseDescription {
  const { grid, patches } = problem;
  return {
    format: 1,
    name,
    title,
    parameters,
    cells: grid.cellCount,
    axes: grid.axes.map((axis, a) => {
      const widths = Float64Array.from({ length: axis.cells }, (_, i) => axis.width(i)).sort();
      return {
        name: AXIS_NAMES[a],
        range: [axis.vertex(0), axis.vertex(axis.cells)],
        cells: axis.cells,
        widths: [widths[0], widths[axis.cells - 1]],
        periodic: axis.periodic,
      };
    }),
    patches: patches.map((patch) => ({ name: patch.name, type: patch.condition.type })),
    measures: measures.map((measure) => measure.name),
    memoryBytes: estimateMemory(grid.axes.map(({ cells }) => cells)),
    warnings,
  };
}
