/** The fine cells and faces that make up each coarse one, and what their solids amount to. */
import { forEachCell, type Grid } from '../grid.js';
import { Kinship } from '../kinship.js';
import { forEachStretch, SparseField } from '../sparse-field.js';
import { stepped, type Triple } from '../vector.js';
import type { Blockage } from './blockage.js';

export class Family extends Kinship {
  private readonly widths: Float64Array[];
  /** 1 for the fine cells that a wall parts from the bulk of their coarse cell. */
  private readonly isCutOff: SparseField;

  constructor(
    private readonly blockage: Blockage,
    fine: Grid,
    coarse: Grid,
  ) {
    super(fine, coarse);
    this.widths = fine.axes.map((axis) => Float64Array.from({ length: axis.cells }, (_, i) => axis.width(i)));
    this.isCutOff = new SparseField(fine, 'i32');
    const { apertures, regions } = blockage;
    const touched = new Set<number>();
    apertures.forEach((aperture, axis) => {
      const stride = fine.strides[axis];
      forEachStretch(fine, fine.range(axis), [aperture, regions, regions.shifted(-stride)], (from, to) => {
        const toFluid = regions.at(from) ? 0 : -stride;
        if (aperture.at(from) > 0 || !regions.at(from + toFluid)) return;
        for (let slot = from; slot < to; slot++)
          touched.add(coarse.index(this.parentOf(fine.cellAt(slot + toFluid))));
      });
    });
    for (const slot of touched) this.markCutOff(coarse.cellAt(slot));
    this.isCutOff.fillImages('centre');
  }

  /** Of the coarse faces along an axis. */
  apertures(axis: number): SparseField {
    const { fine, isCutOff } = this;
    const [aperture, isCutOffBefore] = [this.blockage.apertures[axis], isCutOff.shifted(-fine.strides[axis])];
    const result = new SparseField(this.coarse, 'f32', 1);
    this.average(result, axis, [aperture, isCutOff, isCutOffBefore], (face) => {
      let [open, whole] = [0, 0];
      this.forEachChild(face, axis, 0, (child, area) => {
        const slot = fine.index(child);
        whole += area;
        if (!isCutOff.at(slot) && !isCutOffBefore.at(slot)) open += area * aperture.at(slot);
      });
      return open / whole;
    });
    result.fillImages(axis);
    return result;
  }

  /** The coarse faces whose control volumes hold some wall drag. */
  facesNearWalls(axis: number): Triple[] {
    const { fine, coarse } = this;
    const slots = new Set<number>();
    this.blockage.drag[axis].forEachSlot((_, slot) => {
      const parent = this.parentOf(fine.cellAt(slot));
      for (const high of [0, 1]) slots.add(coarse.index(coarse.wrapped(stepped(parent, axis, high), axis)!));
    });
    return [...slots].map((slot) => coarse.cellAt(slot));
  }

  /**
   * The drag on a coarse face's control volume, and the velocity of the walls that cause it. Each plane of fine
   * faces in it adds its own: that of the faces at a wall, in series with the friction between them and the rest.
   */
  wall(face: Triple, axis: number, aperture: number): { drag: number; velocity: number } {
    const { blockage, fine } = this;
    let [drag, pull] = [0, 0];
    for (const [plane, share] of this.planesAround(face, axis)) {
      const sums = { whole: 0, wetted: 0, open: 0, free: 0, drag: 0, pull: 0, friction: 0 };
      this.forEachChild(face, axis, plane, (child, area) => {
        const slot = fine.index(child);
        const childAperture = blockage.apertures[axis].at(slot);
        sums.whole += area;
        if (childAperture === 0) return;
        sums.wetted += area;
        sums.open += area * childAperture;
        sums.drag += childAperture * blockage.drag[axis].at(slot);
        sums.pull += childAperture * (blockage.pull?.[axis].at(slot) ?? 0);
        if (blockage.drag[axis].at(slot) > 0) return;
        sums.free += area;
        sums.friction += this.conductanceAcross(child, axis);
      });
      if (sums.drag === 0) continue;
      const atWalls = (sums.drag * sums.wetted) / sums.open;
      const inSeries = 1 / (1 / atWalls + (sums.free && sums.free / sums.wetted / sums.friction));
      // A plane that is narrower than the coarse face is partly passed by.
      const exposure = Math.min(1, sums.open / sums.whole / aperture) ** 2;
      const planeDrag = share * exposure * inSeries;
      drag += planeDrag;
      pull += (planeDrag * sums.pull) / sums.drag;
    }
    return { drag, velocity: drag && pull / drag };
  }

  /** Fine planes, in steps from a coarse face, with the share of each that lies in the face's control volume. */
  private planesAround(face: Triple, axis: number): [number, number][] {
    const starts = this.starts[axis];
    const cells = starts.length - 1;
    const holdsPlane = (cell: number): boolean => starts[cell + 1] - starts[cell] === 2;
    const before = this.fine.axes[axis].periodic ? (face[axis] + cells - 1) % cells : face[axis] - 1;
    const planes: [number, number][] = [[0, 1]];
    if (holdsPlane(before)) planes.push([starts[before] + 1 - starts[face[axis]], 0.5]);
    if (holdsPlane(face[axis])) planes.push([1, 0.5]);
    return planes;
  }

  /** Visits the fine faces of a coarse face, or of a plane some steps from it, with their areas in the box. */
  private forEachChild(
    face: Triple,
    axis: number,
    plane: number,
    visit: (child: Triple, area: number) => void,
  ): void {
    const { widths } = this;
    const { start, end } = this.childrenOf(face, axis);
    forEachCell({ start: stepped(start, axis, plane), end: stepped(end, axis, plane) }, (child) => {
      let area = 1;
      for (let a = 0; a < widths.length; a++) if (a !== axis) area *= widths[a][child[a]];
      visit(child, area);
    });
  }

  /** Area over distance between a fine face and its closest neighbour in the same plane. */
  private conductanceAcross(child: Triple, axis: number): number {
    const { fine } = this;
    const volume = fine.volume(child);
    const areas = fine.directions.map((a) =>
      a === axis || fine.cells[a] === this.coarse.cells[a] ? 0 : fine.faceArea(child, a),
    );
    return Math.max(...areas) ** 2 / volume;
  }

  private markCutOff(cell: Triple): void {
    const { fine } = this;
    const { apertures, regions } = this.blockage;
    const groups = new Map<number, number[]>();
    const range = this.childrenOf(cell);
    forEachCell(range, (child) => {
      const slot = fine.index(child);
      if (!regions.at(slot)) return;
      const joined = fine.directions.flatMap((a) =>
        apertures[a].at(slot) > 0 && child[a] > range.start[a] ? groups.get(slot - fine.strides[a])! : [],
      );
      const group = [...new Set([slot, ...joined])];
      for (const member of group) groups.set(member, group);
    });
    const openness = (group: number[]): number =>
      group.reduce(
        (sum, slot) =>
          apertures.reduce((s, values, a) => s + values.at(slot) + values.at(slot + fine.strides[a]), sum),
        0,
      );
    const bulk = [...groups.values()].reduce((best, group) =>
      openness(group) > openness(best) ? group : best,
    );
    for (const slot of groups.keys()) if (!bulk.includes(slot)) this.isCutOff.set(slot, 1);
  }
}
