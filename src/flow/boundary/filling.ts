/** Fills the ghosts of a field on one grid, from boundary values that may change with time. */
import type { GhostRules, BoundRules } from '../../grid/ghosts.js';
import type { Range } from '../../grid/grid.js';
import { partSharing } from '../../grid/partition/part.js';
import type { SparseField } from '../../grid/sparse-field.js';
import type { GridStore } from '../../grid/store.js';
import type { Step, Storage } from '../../kernel/backend.js';
import type { Expr } from '../../kernel/expression.js';
import { sequence } from '../../kernel/vectors.js';
import type { Ghosts } from './rules.js';
import type { SideValues } from './values.js';

/** Lists of rules, to be run in turn. */
export type RuleMaker = (ghosts: Ghosts) => GhostRules[];

/** Sides that vary have lists of their own, so that only those are made again. */
export class GhostFilling implements Step {
  private readonly launches: BoundRules[] = [];
  /** On several ranks, the ghosts of a block include its neighbours' values. */
  private readonly halos: Step;
  private readonly storages: readonly Storage[];
  private readonly varying: (BoundRules | undefined)[];
  /** Kept only if a side varies, since it may hold on to whole fields. */
  private readonly rulesFor: RuleMaker | undefined;
  private readonly within: Range;

  /** If `freedom` is given, it gets the values `inside`, and in the ghosts how those follow a change of the field. */
  constructor(
    store: GridStore,
    components: readonly Expr[],
    rulesFor: RuleMaker,
    sides: readonly SideValues[],
    freedom?: { readonly field: Expr; readonly inside: SparseField },
  ) {
    this.rulesFor = sides.some(({ varies }) => varies) ? rulesFor : undefined;
    const within = (this.within = store.heldWithOriginals());
    const storages = (this.storages = components.map((component) => store.of(component)));
    this.halos = store.haloFilling(storages);
    const change = freedom?.inside.toArray(store.layout, store.held);
    const bound = (rules: GhostRules): BoundRules | undefined => {
      if (rules.length === 0) return undefined;
      this.launches.push(rules.bind(store.backend, storages, change));
      return this.launches.at(-1);
    };
    const [constant, varying] = [false, true].map((varies) =>
      rulesFor({ sides: sides.filter((values) => values.varies === varies), withImages: !varies, within }),
    );
    this.varying = constant.map((rules, n) => {
      bound(rules);
      return bound(varying[n]);
    });
    if (!freedom || !change) return;
    partSharing(storages[0])?.fillHalo(change);
    store.writeHeld(freedom.field, change);
  }

  /** Several in turn, with one exchange of halos for all. */
  static together(store: GridStore, fillings: readonly GhostFilling[]): Step {
    const halos = store.haloFilling(fillings.flatMap(({ storages }) => storages));
    return sequence([...fillings.flatMap(({ launches }) => launches), halos]);
  }

  run(): void {
    for (const launch of this.launches) launch.run();
    this.halos.run();
  }

  /** Takes new values for all the sides that vary. */
  update(sides: readonly SideValues[]): void {
    const lists = this.rulesFor?.({ sides, withImages: false, within: this.within });
    lists?.forEach((rules, n) => this.varying[n]?.takeCoefficients(rules));
  }
}
