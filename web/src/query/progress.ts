// What a run has found so far, and how it got there.

import type { Group, Interval, Snapshot } from "../common/routes";
import { url, type State } from "./state";

/** The relative errors at one time: by group id, one for each aggregate. */
export interface Moment {
  walks: number;
  errors: Map<string, number[]>;
}

type Target = Pick<State, "error" | "confidence">;

const UNKNOWN: Interval = { estimate: null, low: null, high: null, relative_error: null, known: false, text: null };
const MOST_MOMENTS = 120;

export const percent = new Intl.NumberFormat("en", { style: "percent", maximumSignificantDigits: 2 });

export function nameOf(group: Group): string {
  return group.labels.join(", ") || (group.labels.length === 0 ? "All rows" : "(empty)");
}

function errorsOf(group: Group): number[] {
  return group.aggregates.map(({ relative_error }) => relative_error ?? (group.exact ? 0 : Infinity));
}

export function worstErrorOf(group: Group): number {
  return Math.max(0, ...errorsOf(group));
}

export class Progress {
  history: Moment[] = [];
  /** By group id: the walks of the whole run when it came within the target and stayed there. */
  readonly settled = new Map<string, number>();
  /** From "Finish exactly" on, `snapshot` keeps the last estimates. */
  isFinishing = false;
  /** What `snapshot` was asked for. The settings may have changed since. */
  target: Target = url.now;
  truth?: Map<string, Group>;
  /** The ids of the exact list's groups that the estimated one lacked. The page was told nothing of their walks. */
  entered = new Set<string>();

  constructor(
    public snapshot: Snapshot,
    readonly highWeight: number,
  ) {}

  get isOver(): boolean {
    return this.isFinishing ? this.truth !== undefined : this.snapshot.stopped !== null;
  }

  /** Whether the groups and their values are the exact answer's. */
  get isExact(): boolean {
    return this.truth !== undefined || this.snapshot.stopped === "exact";
  }

  /** How many combinations of keys that are not off may have rows, though no walk has met them. */
  get unmetGroups(): number {
    return this.isExact || url.now.others === 0 ? 0 : this.snapshot.unmet_groups;
  }

  /** Which aggregate the views show. */
  get aggregate(): number {
    return Math.min(url.now.aggregate, this.snapshot.columns.aggregates.length - 1);
  }

  intervalOf(group: Group): Interval {
    return group.aggregates[this.aggregate] ?? UNKNOWN;
  }

  /** What "Finish exactly" has found. Undefined until then. */
  truthOf(group: Group, aggregate = this.aggregate): Interval | undefined {
    return this.truth?.get(group.id)?.aggregates[aggregate];
  }

  /** The truth once that is known, and the estimate until then. */
  bestOf(group: Group): number | null {
    return (this.truthOf(group) ?? this.intervalOf(group)).estimate;
  }

  /** Undefined without an interval, or before the truth is known. */
  holdsTruth(group: Group): boolean | undefined {
    const [{ low, high }, truth] = [this.intervalOf(group), this.truthOf(group)?.estimate];
    if (low === null || high === null || typeof truth !== "number") return undefined;
    const rounding = Math.abs(truth) * 1e-12;
    return low - rounding <= truth && truth <= high + rounding;
  }

  record(snapshot: Snapshot, target: Target): void {
    this.snapshot = snapshot;
    this.target = target;
    for (const group of snapshot.groups) {
      if (worstErrorOf(group) > target.error) this.settled.delete(group.id);
      else if (!this.settled.has(group.id)) this.settled.set(group.id, snapshot.walks);
    }
    const { walks, groups } = snapshot;
    if (this.history.at(-1)?.walks === walks) this.history.pop();
    if (this.history.length === MOST_MOMENTS) this.thin();
    if (walks > 0) this.history.push({ walks, errors: new Map(groups.map((group) => [group.id, errorsOf(group)])) });
  }

  /** The list becomes the exact one. A group keeps its last estimates, if it had any. */
  recordTruth({ groups, selection }: Snapshot): void {
    this.truth = new Map(groups.map((group) => [group.id, group]));
    const estimated = new Map(this.snapshot.groups.map((group) => [group.id, group]));
    if (selection) this.entered = new Set(groups.map(({ id }) => id).filter((id) => !estimated.has(id)));
    const blank = (group: Group) => ({ ...group, exact: false, aggregates: group.aggregates.map(() => UNKNOWN) });
    const listed = groups.map((group) => ({
      ...(estimated.get(group.id) ?? blank(group)),
      may_leave: false,
      ranks: null,
    }));
    this.snapshot = { ...this.snapshot, groups: listed, selection };
  }

  /** Drops the moment whose neighbours are closest, which keeps the rest evenly spread. */
  private thin(): void {
    const gaps = this.history.slice(2).map((moment, at) => moment.walks - (this.history[at]?.walks ?? 0));
    this.history.splice(gaps.indexOf(Math.min(...gaps)) + 1, 1);
  }
}
