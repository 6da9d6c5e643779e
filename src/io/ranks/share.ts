/** A rank's share in the flow of one instant: its own arrays, and its ways to the values of the others. */
import type { Flow } from '../../flow/problem.js';
import { flowValues, type FlowValues } from '../../flow/values.js';
import { GHOSTS } from '../../grid/axis.js';
import type { Range } from '../../grid/grid.js';
import type { Part } from '../../grid/partition/part.js';
import { FieldValues } from '../../grid/values.js';
import { stepped, triple, type Triple } from '../../grid/vector.js';
import type { Message } from '../../kernel/communicator.js';
import type { Share } from '../../measure/sharing.js';
import type { SolvedFields } from '../../measure/solved.js';
import type { Team } from './team.js';

export interface SurveyOrder {
  readonly name: string;
  readonly time: number;
  readonly seesObstacles: boolean;
  readonly details: unknown;
}

export class FlowShare implements Share {
  readonly layout: Part;
  readonly flow: FlowValues;
  readonly block: Range;
  readonly blocks: readonly Range[];
  private readonly fields = new Map<string, FieldValues>();

  constructor(
    private readonly team: Team,
    arrays: Flow,
  ) {
    this.layout = arrays.part!;
    this.blocks = team.partition.blocksOn(this.layout.grid);
    this.block = this.blocks[team.ranks.rank];
    // Copying asks for the pressure, so that all fields are known by their names.
    this.flow = { ...flowValues(arrays, (array, name) => this.add(name, array)) };
  }

  survey(name: string, fields: SolvedFields, details: unknown, work: () => Float64Array): Float64Array[] {
    const { team } = this;
    // One survey may need another, such as that of ψ. All ranks are in it then, and none wants its findings.
    if (team.isAtWork) return [work()];
    const order: SurveyOrder = { name, time: fields.time, seesObstacles: !!fields.fluid.bodies, details };
    return team.together('survey', order, () => [...team.reports(work())]);
  }

  publish(name: string, array: Float64Array): void {
    this.layout.fillHalo(array);
    this.add(name, array);
  }

  published(name: string): FieldValues | undefined {
    return this.fields.get(name);
  }

  takeOver(axis: number, values: Float64Array): void {
    this.team.ranks.exchange([], this.messageAlong(axis, -1, values));
  }

  handOn(axis: number, values: Float64Array): void {
    this.team.ranks.exchange(this.messageAlong(axis, 1, values), []);
  }

  private messageAlong(axis: number, step: number, data: Float64Array): Message[] {
    const { partition, ranks } = this.team;
    const block = stepped(partition.blockOf(ranks.rank), axis, step);
    return block[axis] < 0 || block[axis] === partition.blocks[axis]
      ? []
      : [{ peer: partition.rankOf(block), data }];
  }

  private add(name: string, array: Float64Array): FieldValues {
    const { team, layout } = this;
    let fetched: FieldValues['at'] | undefined;
    const elsewhere = (i: number, j: number, k: number): number =>
      team.isAtWork
        ? array[layout.index(this.heldImageOf([i, j, k]))]
        : (fetched ??= team.tilesOf(layout.grid).readerOf(name))(i, j, k);
    const values = new FieldValues(layout.grid, array, { layout, elsewhere });
    this.fields.set(name, values);
    return values;
  }

  /** While all ranks work, none can fetch. They reach no further than the halo, or the ghosts at a periodic seam. */
  private heldImageOf(cell: Triple): Triple {
    const { grid, held } = this.layout;
    return triple((a) => {
      const isHeld = (index: number): boolean => index >= held.start[a] && index < held.end[a];
      if (isHeld(cell[a])) return cell[a];
      const images = grid.axes[a].periodic ? [cell[a] - grid.cells[a], cell[a] + grid.cells[a]] : [];
      const image = images.find((index) => isHeld(index) && index < grid.cells[a] + GHOSTS);
      if (image === undefined) throw new Error(`A survey reads cell ${cell.join(', ')}, beyond its halo.`);
      return image;
    });
  }
}
