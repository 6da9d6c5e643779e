/** The walls of a turbulent flow. Their stresses and fluxes are those that the wall law puts into the equations. */
import { solidsOf } from '../../grid/solids/of-problem.js';
import { viscosity as viscosityParameter } from '../../flow/fields.js';
import type { FlowProblem } from '../../flow/problem.js';
import { constants } from '../../flow/turbulence/fields.js';
import type { Constants } from '../../flow/turbulence/settings.js';
import { scalarLaw, wallDiffusivity } from '../../flow/turbulence/wall-law.js';
import { heightOf, wallPieces, type WallPiece } from '../../flow/turbulence/walls.js';
import { wallTerms } from '../../flow/walls.js';
import { solveRows } from '../../grid/linear-system.js';
import type { WallContact } from '../../grid/solids/solids.js';
import { plus, stepped, unit, type Triple } from '../../grid/vector.js';
import { evaluator } from '../../kernel/evaluate.js';
import { parameter } from '../../kernel/variables.js';
import type { FlowFields } from '../fields.js';
import { sumOver } from '../integrals.js';

export class ModelledWalls {
  readonly pieces: readonly WallPiece[];
  /** By the slot of their cell. */
  private readonly inCells = new Map<number, WallPiece[]>();
  /** By axis, and the slot of their face. */
  private readonly contacts: readonly Map<number, WallContact[]>[];
  private readonly diffusivities: ((yPlus: number) => number)[] = [];

  constructor(private readonly problem: FlowProblem) {
    const { grid } = problem;
    const file = <Item>(map: Map<number, Item[]>, cell: Triple, item: Item): unknown =>
      map.set(grid.index(cell), [...(map.get(grid.index(cell)) ?? []), item]);
    this.pieces = wallPieces(problem);
    for (const piece of this.pieces) file(this.inCells, piece.cell, piece);
    this.contacts = grid.directions.map(() => new Map<number, WallContact[]>());
    for (const contact of solidsOf(problem)?.contacts ?? [])
      file(this.contacts[contact.axis], contact.face, contact);
  }

  /** That of a boundary face, or else the piece of an obstacle with this centre. Undefined where no wall law holds. */
  pieceAt(cell: Triple, centre: Triple, side?: WallPiece['side']): WallPiece | undefined {
    const pieces = this.inCells.get(this.problem.grid.index(cell));
    return pieces?.find((piece) => piece.side === side && (side ?? piece.centre === centre));
  }

  yPlus({ grid, problem, flow }: FlowFields, piece: WallPiece): number {
    const speed = flow.turbulence!.frictionVelocity.inSlot(grid.index(piece.cell));
    return (speed * heightOf(grid, piece)) / problem.viscosity;
  }

  /** The flux of a scalar over the difference between the wall's value and the cell's. */
  transfer(fields: FlowFields, n: number, piece: WallPiece): number {
    const diffusivityAt = (this.diffusivities[n] ??= wallDiffusivityOf(this.problem, n));
    return diffusivityAt(this.yPlus(fields, piece)) / heightOf(fields.grid, piece);
  }

  /** On the obstacles in a cell: the drag on its open faces, over the surface in their control volumes. */
  stressIn(fields: FlowFields, cell: Triple): Triple {
    const { grid, problem, flow, fluid } = fields;
    const { apertures } = fluid.bodies!.solids;
    const areaIn = (image: Triple): number => {
      const other = grid.wrapped(image, 'centre');
      const pieces = (other && this.inCells.get(grid.index(other))) ?? [];
      return sumOver(pieces, ({ side, area }) => (side ? 0 : area));
    };
    const dragOn = (face: Triple, axis: number): number => {
      const slot = grid.index(face);
      const speed = flow.flux[axis].inSlot(slot) / (apertures[axis].at(slot) * grid.faceArea(face, axis));
      const slip = sumOver(this.contacts[axis].get(slot)!, (contact) => {
        const { drag, pull } = wallTerms(problem, contact);
        return drag * speed - pull;
      });
      return problem.viscosity * flow.turbulence!.dragFactors![axis].inSlot(slot) * slip;
    };
    const components = grid.directions.map((axis) => {
      const faces = [cell, grid.wrapped(stepped(cell, axis, 1), axis)!].filter(
        (face) => apertures[axis].at(grid.index(face)) > 0 && this.contacts[axis].has(grid.index(face)),
      );
      const area = sumOver(faces, (face) => (areaIn(face) + areaIn(stepped(face, axis, -1))) / 2);
      return area && sumOver(faces, (face) => dragOn(face, axis)) / area;
    });
    return solveRows(normalsOf(fields, cell), components);
  }
}

/** The velocity in a cell that a body may cut: along each axis, the mean over the open parts of its two faces. */
export function velocityOfOpenFaces(fields: FlowFields, cell: Triple): Triple {
  const { grid, flow, fluid } = fields;
  const speeds = grid.directions.map((axis) => {
    const faces = [cell, stepped(cell, axis, 1)];
    const area = sumOver(
      faces,
      (face) => fluid.bodies!.solids.apertures[axis].at(grid.index(face)) * grid.faceArea(face, axis),
    );
    return area && sumOver(faces, (face) => flow.flux[axis].inSlot(grid.index(face))) / area;
  });
  return solveRows(normalsOf(fields, cell), speeds);
}

function normalsOf({ grid }: FlowFields, cell: Triple): Triple[] {
  return grid.directions.map((a) =>
    unit(plus(grid.faceVector(cell, a), grid.faceVector(stepped(cell, a, 1), a))),
  );
}

/** The solver's own formula, as a function of y⁺. */
function wallDiffusivityOf(
  { viscosity, scalars, turbulence }: FlowProblem,
  n: number,
): (yPlus: number) => number {
  const { diffusivity } = scalars![n];
  const law = scalarLaw(viscosity / diffusivity, turbulence!.constants);
  const names = Object.keys(constants) as (keyof Constants)[];
  const [yPlus, molecular, offset, edge] = ['y+', 'diffusivity', 'offset', 'edge'].map((name) =>
    parameter(name),
  );
  const evaluate = evaluator(wallDiffusivity(yPlus, molecular, { offset, edge }), [
    ...[yPlus, molecular, offset, edge, viscosityParameter],
    ...names.map((name) => constants[name]),
  ]);
  const fixed = [
    diffusivity,
    law.offset,
    law.edge,
    viscosity,
    ...names.map((name) => turbulence!.constants[name]),
  ];
  return (value) => evaluate([value, ...fixed]);
}
