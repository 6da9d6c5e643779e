/** The equations of the inner vertices and of the ghosts on one grid, and their smoother. */
import type { Axis } from '../../grid/axis.js';
import { forEachCell, type Range } from '../../grid/grid.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides, forEachFace } from '../../grid/sides.js';
import { GridStore } from '../../grid/store.js';
import { plus, type Triple } from '../../grid/vector.js';
import type { Backend, Step, Storage } from '../../kernel/backend.js';
import { f } from '../../kernel/formula.js';
import { field } from '../../kernel/variables.js';
import { sequence } from '../../kernel/vectors.js';
import { potential, source } from '../fields.js';
import { differenceOperator } from '../operators/differences.js';
import { Lattice } from '../operators/lattice.js';
import { periodicImages } from '../operators/periodic-images.js';
import { offCentre, starOffsets, storedStencil, type Operator } from '../operators/stencil.js';
import { alternatingLines, lexicographic } from '../smoothers/gauss-seidel.js';
import { diagonalOf, listedRows, sparseMatrix, type SparseMatrix } from '../sparse/matrix.js';
import { SparseProduct } from '../sparse/product.js';
import { SparseRelaxation } from '../sparse/relaxation.js';
import type { System } from '../system.js';
import { boundaryValues, cornersOf } from '../vertices/boundary.js';
import { allVertices, vertexPosition } from '../vertices/layout.js';
import { atVertices, onLattice } from '../vertices/sampling.js';
import { ROLES, type LevelSetDomain } from './domain.js';
import { ghostRow, type GhostRow } from './ghost-rows.js';

/** One of `ROLES`. */
export const role = field('role', 'f32');
/** At a ghost, the left side of its equation for the present φ. Elsewhere zero. */
export const ghostSide = field('left side at ghosts');

/** A ghost's equation reads this many vertices ahead. */
export const GHOST_REACH = 2;

/** The inner vertices within this many cells of a surface get the extra sweeps. */
const BAND = 3;

/** The length of a vertex's control volume, which a side cuts in half. */
export function extentOf(axis: Axis, i: number): number {
  const isOnSide = !axis.periodic && (i === 0 || i === axis.cells);
  return (axis.width(i - 1) + axis.width(i)) / (isOnSide ? 4 : 2);
}

export class GhostPointSystem implements System {
  readonly store: GridStore;
  /** Vertices that are fixed or unused have no weights, so they keep their values. */
  readonly unknowns: Range;
  readonly operator: Operator;
  readonly reach = GHOST_REACH;
  /** By slot. */
  readonly ghostRows: ReadonlyMap<number, GhostRow>;
  private readonly ghostProduct: SparseProduct;
  private readonly relaxations: { readonly ghosts: SparseRelaxation; readonly band: SparseRelaxation };

  constructor(
    readonly domain: LevelSetDomain,
    backend: Backend,
  ) {
    const { grid } = domain;
    this.store = new GridStore(backend, grid);
    this.store.of(role).write(domain.roles);
    this.unknowns = allVertices(grid);

    const neighbours = offCentre(
      storedStencil('inner', starOffsets(grid.directions.filter((a) => grid.cells[a] > 1))),
    );
    const offsets = neighbours.map(({ offset }) => offset);
    const weights = offsets.map((offset) => innerWeights(domain, offset));
    neighbours.forEach(({ weight }, n) => this.store.of(weight).write(weights[n]));
    const inner = differenceOperator(grid, neighbours);
    this.operator = { ...inner, residual: f`${inner.residual} - ${ghostSide}` };

    const rows = new Map([...domain.ghosts].map(([slot, ghost]) => [slot, ghostRow(domain, ghost)]));
    const ghosts = sparseMatrix(listedRows(grid.size, rows.keys()), grid.size, (row, slot) => {
      for (const [column, weight] of rows.get(slot)!.weights) row.add(column, weight);
    });
    const band = bandMatrix(domain, offsets, weights);
    const diagonal = diagonalOf(band);
    this.ghostRows = rows;
    this.ghostProduct = new SparseProduct(backend, ghosts);
    this.relaxations = {
      ghosts: new SparseRelaxation(backend, ghosts, (slot) => rows.get(slot)!.rate, 3 ** grid.dimension),
      band: new SparseRelaxation(backend, band, (slot) => 1 / diagonal[slot], offsets.length + 1),
    };
  }

  ghostFilling(values: Storage): Step {
    const { store } = this;
    return sequence([
      periodicImages(store.grid).bind(store.backend, [values]),
      this.ghostProduct.bind({ x: values, y: store.of(ghostSide) }),
    ]);
  }

  /** Gauss-Seidel on the inner vertices and the ghosts, and then some more sweeps near the surfaces alone. */
  smoothing(extraSweeps: number): Step {
    const values = this.store.of(potential);
    const arrays = { x: values, y: this.store.of(source) };
    const [ghosts, band] = [this.relaxations.ghosts.bind(arrays), this.relaxations.band.bind(arrays)];
    const extra = new Array<Step>(extraSweeps).fill(sequence([band, ghosts]));
    // Points cannot smooth where cells are stretched.
    const inner = this.store.grid.axes.every((axis) => axis.isEven()) ? lexicographic() : alternatingLines;
    return sequence([inner(this), ghosts, ...extra, this.ghostFilling(values)]);
  }

  /** Gives the store the problem's sources and boundary data, with φ = 0 wherever it is not fixed. */
  pose(): void {
    const { problem, roles } = this.domain;
    const values = boundaryValues(problem).map((value, slot) => (roles[slot] === ROLES.fixed ? value : 0));
    const rightSide = innerSources(this.domain);
    for (const [slot, { scales, at }] of this.ghostRows) {
      const { condition } = problem.obstacles![at.body];
      rightSide[slot] =
        scales.value * (condition?.value?.(at.point) ?? 0) + scales.flux * (condition?.flux?.(at.point) ?? 0);
    }
    this.store.of(source).write(rightSide);
    this.store.of(potential).write(values);
    this.ghostFilling(this.store.of(potential)).run();
  }
}

/** The weight in −∇·(K∇φ) of each vertex's neighbour at an offset, with K halfway to it. It is zero beyond a side. */
function innerWeights(domain: LevelSetDomain, offset: Triple): Float64Array {
  const { grid, problem, roles } = domain;
  const a = offset.findIndex((steps) => steps !== 0);
  const [axis, K] = [grid.axes[a], problem.diffusivity[a]];
  const cellTowards = (i: number): number => i + Math.min(offset[a], 0);
  const range = allVertices(grid);
  const weights = onLattice(grid, K, range, (b, i) =>
    b === a ? axis.centre(cellTowards(i)) : grid.axes[b].vertex(i),
  );
  const factors = axis.vertices.map((_, i) => {
    const cell = cellTowards(i);
    return axis.periodic || (cell >= 0 && cell < axis.cells)
      ? -1 / (axis.width(cell) * extentOf(axis, i))
      : 0;
  });
  forEachCell(range, (vertex) => {
    const [slot, factor] = [grid.index(vertex), factors[vertex[a]]];
    weights[slot] = roles[slot] === ROLES.inner && factor !== 0 ? factor * weights[slot] : 0;
  });
  return weights;
}

/** The rows of the inner vertices near a surface. */
function bandMatrix(
  domain: LevelSetDomain,
  offsets: readonly Triple[],
  weights: readonly Float64Array[],
): SparseMatrix {
  const { grid, roles, distances } = domain;
  return sparseMatrix(new Lattice(grid, allVertices(grid)), grid.size, (row, slot, i, j, k) => {
    const vertex: Triple = [i, j, k];
    const isNear = grid.axes.some((axis, a) => distances[slot] <= BAND * axis.width(vertex[a]));
    if (roles[slot] !== ROLES.inner || !isNear) return;
    offsets.forEach((offset, n) => row.add(domain.slotOf(plus(vertex, offset)), weights[n][slot]));
    row.add(slot, -row.sum());
  });
}

/** The source per volume, with the fluxes through the sides. Each face gives its corners equal shares of its area. */
function innerSources({ grid, problem, roles }: LevelSetDomain): Float64Array {
  const sources = problem.source ? atVertices(grid, problem.source) : new Float64Array(grid.size);
  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, problem.patches, side);
    forEachFace(grid, side, (face, number) => {
      const flux = owners[number]?.condition?.flux;
      if (!flux) return;
      const corners = cornersOf(grid, face, side);
      for (const vertex of corners) {
        const volume = grid.axes.reduce((product, axis, a) => product * extentOf(axis, vertex[a]), 1);
        const area = grid.faceArea(face, side.axis) / corners.length;
        sources[grid.index(vertex)] += (flux(vertexPosition(grid, vertex)) * area) / volume;
      }
    });
  }
  return sources.map((value, slot) => (roles[slot] === ROLES.inner ? value : 0));
}
