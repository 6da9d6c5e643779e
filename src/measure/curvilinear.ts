/** On a curvilinear grid, Cartesian velocity and vorticity follow from fluxes through slanting faces. */
import type { Grid, Range } from '../grid/grid.js';
import { between, stepped, type Triple } from '../grid/vector.js';
import { isNoSlip, type Boundary } from './boundary.js';
import { Circulation } from './circulation.js';
import { FaceAreas, FluxVector, type Vectors } from './flux-vector.js';
import { nodeByNode, tabulated } from './kept.js';
import { Lattice } from './lattice.js';
import { densityLattice, type Kinematics, type Staggering } from './variables.js';

/** Of a curvilinear grid. Periodic axes have their ghosts too. */
export function verticesOf(grid: Grid, block = grid.range()): Vectors {
  let { start, end } = grid.range();
  for (const a of grid.directions) {
    const ghosts = Number(grid.axes[a].periodic);
    [start, end] = [stepped(start, a, -ghosts), stepped(end, a, 1 + ghosts)];
  }
  return tabulated(
    grid,
    block,
    nodeByNode({ start, end }, grid.dimension, (index) => grid.mapping!.vertex(index)),
  );
}

export class CurvedGeometry {
  readonly areas: FaceAreas;
  private readonly vertices: Vectors;
  private madeCirculation: Circulation | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly block: Range,
    private readonly staggering: Staggering,
    private readonly boundary: Boundary,
  ) {
    const components = grid.directions.map((axis) => this.areaDensities(axis));
    this.areas = new FaceAreas(staggering, block, components);
    this.vertices = verticesOf(grid, block);
  }

  kinematics(densities: readonly Lattice[]): Kinematics {
    const { grid, block, staggering, boundary, areas, vertices } = this;
    const velocity = new FluxVector(areas, densities, (point, axis) => boundary.isSealed(point, axis));
    return {
      velocity: (m) => velocity.component(m),
      velocityInCell: (cell) => velocity.inCell(cell),
      vorticity: () => {
        this.madeCirculation ??= new Circulation(staggering, block, areas);
        return this.madeCirculation.vorticity(velocity, densities);
      },
      coordinateRows: (m) => new Lattice(grid, staggering.nodes(...grid.directions), vertices[m]),
    };
  }

  /** The components of the face vectors, treated exactly as the fluxes are. */
  private areaDensities(axis: number): Lattice[] {
    const { grid, block, staggering, boundary } = this;
    const sides = boundary.sides.filter((side) => side.axis !== axis);
    const areaOf = (face: Triple): Triple => {
      const side = sides.findLast(
        ({ axis, outward }) => face[axis] === (outward < 0 ? -1 : grid.cells[axis]),
      );
      if (!side) return grid.faceVector(face, axis);
      // A ghost flux copies the inner one where the fluid slips. Else their mean is that of the boundary.
      const inner = stepped(face, side.axis, -side.outward);
      const beside = [face, stepped(face, axis, -1)].map((cell) => boundary.patchAt(side, cell).condition);
      const onBoundary = between(grid.faceVector(inner, axis), grid.faceVector(face, axis));
      return between(areaOf(inner), onBoundary, beside.filter(isNoSlip).length);
    };
    const areas = tabulated(grid, block, nodeByNode(staggering.rangeOf(axis), grid.dimension, areaOf));
    return areas.map((values) => densityLattice(staggering, values, axis));
  }
}
