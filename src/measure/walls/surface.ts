/** Patches and obstacles alike, as lists of small flat elements that the fluid touches. */
import { forEachFace, type Side } from '../../grid/sides.js';
import { norm, plus, scaled, stepped, unit, type Triple } from '../../grid/vector.js';
import { thickness } from '../cells.js';
import type { SolvedFields } from '../solved.js';

export interface Element {
  readonly centre: Triple;
  /** The centre, on a body moved by a hair into the fluid, to tell the two sides of a plate apart. */
  readonly wetted: Triple;
  readonly area: number;
  /** What stands for the area in an integral of higher order than the midpoint rule. */
  readonly weight?: number;
  /** Where on its side of the box it is taken, if not at the centre of its face. */
  readonly inBox?: Triple;
  /** A unit vector out of the fluid. */
  readonly normal: Triple;
  /** The cell whose fluid touches it. */
  readonly cell: Triple;
  /** Its patch or obstacle, as `Owners` numbers them. */
  readonly owner: number;
  /** On a patch: the boundary face, given as the cell whose low face it is, and its open share. */
  readonly face?: { readonly side: Side; readonly index: Triple; readonly aperture: number };
}

export interface Surface {
  readonly elements: readonly Element[];
  /** An obstacle's place in the problem's list. */
  readonly body?: number;
}

type Domain = Pick<SolvedFields, 'grid' | 'boundary' | 'fluid'>;

/** In cells. */
const HAIR = 1e-6;

export function surfaceNamed(domain: Domain, name: string): Surface {
  const body = domain.fluid.bodies?.obstacles.findIndex((obstacle) => obstacle.name === name) ?? -1;
  return body < 0 ? { elements: openFaces(domain, name) } : { elements: piecesOf(domain, body), body };
}

/** The open parts of a patch's faces on one side. */
function elementsOn({ grid, boundary, fluid }: Domain, side: Side, patchName: string): Element[] {
  const { axis, outward } = side;
  const solids = fluid.bodies?.solids;
  const elements: Element[] = [];
  forEachFace(grid, side, (index) => {
    const { name } = boundary.patchAt(side, index);
    const aperture = solids?.apertures[axis].at(grid.index(index)) ?? 1;
    if (aperture === 0 || name !== patchName) return;
    const centre = solids?.centroids[axis].get(grid.index(index)) ?? grid.position(index, axis);
    const vector = grid.faceVector(index, axis);
    const area = norm(vector);
    elements.push({
      centre,
      wetted: centre,
      area: aperture * area,
      normal: scaled(vector, outward / area),
      cell: outward < 0 ? index : stepped(index, axis, -1),
      owner: boundary.ownerAt(side, index),
      face: { side, index, aperture },
    });
  });
  return elements;
}

function openFaces(domain: Domain, name: string): Element[] {
  const patches = domain.boundary.patches.filter((patch) => patch.name === name);
  return domain.boundary.sides
    .filter((side) => patches.some(({ sides }) => sides.includes(side)))
    .flatMap((side) => elementsOn(domain, side, name));
}

function piecesOf({ grid, fluid, boundary }: Domain, body: number): Element[] {
  const { solids } = fluid.bodies!;
  const owner = boundary.ownerOfBody(body);
  return solids.surface
    .filter((piece) => piece.body === body && norm(piece.vector) > 0)
    .map(({ cell, centre, vector }) => {
      const normal = unit(vector);
      const wetted = plus(centre, normal, -HAIR * thickness(grid, cell));
      return { centre, wetted, area: norm(vector), normal, cell, owner };
    });
}
