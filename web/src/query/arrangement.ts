// Which groups are listed, in what order, and on what scale.

import { descending } from "d3";
import { element, find, listen, refill, segmented } from "../common/dom";
import { counted, formatNumber } from "../common/format";
import type { Group } from "../common/routes";
import { canBeLog } from "./bars";
import { nameOf, worstErrorOf, type Progress } from "./progress";
import { setWeights, url, weightOf } from "./state";
import { levels } from "./steering";
import { topChoice } from "./top";

const search = find("#find", HTMLInputElement);
listen(search, { input: () => url.set({ find: search.value }, "replace") });
/** In milliseconds. Lines that swap at every slice cannot be read. */
const CALM = 1000;

export class Arrangement {
  private places = new Map<string, number>();
  private sorted = { at: -Infinity, by: "" };
  private shown = "";

  constructor(private readonly progress: Progress) {}

  /** While `isHeld`, no line moves away from under the pointer or the keyboard. A finished run is always in order. */
  groups(isHeld: boolean): Group[] {
    const [{ progress }, { sort, find }] = [this, url.now];
    const { groups } = progress.snapshot;
    const by = `${sort} ${progress.aggregate}`;
    const isDue = progress.isOver || (!isHeld && performance.now() > this.sorted.at + CALM);
    if (isDue || by !== this.sorted.by) {
      const size = (group: Group) => (sort === "error" ? worstErrorOf(group) : (progress.bestOf(group) ?? -Infinity));
      const order = sort === "key" ? groups : groups.toSorted((a, b) => descending(size(a), size(b)));
      this.places = new Map(order.map((group, place) => [group.id, place]));
      this.sorted = { at: performance.now(), by };
    }
    const placeOf = (group: Group) => this.places.get(group.id) ?? groups.length;
    const wanted = find.trim().toLowerCase();
    const found = wanted ? groups.filter((group) => nameOf(group).toLowerCase().includes(wanted)) : groups;
    return found.toSorted((a, b) => placeOf(a) - placeOf(b));
  }

  /** Makes the controls anew only when they change, since a click needs its button to last. */
  showControls(listed: Group[]): void {
    const { progress } = this;
    const [{ sort, scale, find: wanted }, { columns, groups, ordered }] = [url.now, progress.snapshot];
    find("#heading .steering", HTMLElement).inert = progress.isFinishing || progress.snapshot.stopped === "exact";
    const weights = new Set(listed.map(({ id }) => weightOf(id)));
    const [common, hasLog] = [weights.size === 1 ? [...weights][0] : undefined, canBeLog(progress)];
    const look = JSON.stringify([
      sort,
      scale,
      wanted,
      progress.aggregate,
      common,
      hasLog,
      listed.length,
      groups.length,
      progress.truth !== undefined,
      url.now.draft === null,
    ]);
    if (look === this.shown) return;
    this.shown = look;
    if (search.value !== wanted) search.value = wanted;

    const word = (text: string) => element("span", { class: "hint" }, text);
    const labelled: typeof segmented = (name, ...rest) =>
      element("span", { class: "row" }, word(name), segmented(name, ...rest));
    const options = columns.aggregates.map((name, at) =>
      element("option", { selected: at === progress.aggregate }, name),
    );
    const aggregate = element("select", { "aria-label": "Aggregate", "data-key": "aggregate" }, ...options);
    listen(aggregate, { change: () => url.set({ aggregate: aggregate.selectedIndex }, "replace") });
    const orders = { key: ordered ? "query" : "name", estimate: progress.truth ? "truth" : "estimate", error: "error" };
    refill(
      find("#arrangers", HTMLElement),
      word(`${wanted && `${formatNumber(listed.length)} of `}${counted(groups.length, "group")}`),
      topChoice(progress),
      element("span", { class: "grow" }),
      options.length > 1 && aggregate,
      labelled("Sort by", orders, sort, (sort) => url.set({ sort }, "replace")),
      hasLog && labelled("Scale", { linear: "linear", log: "log" }, scale, (scale) => url.set({ scale }, "replace")),
    );
    const ids = listed.map(({ id }) => id);
    const setAll = (others: number) => (wanted ? setWeights(ids, others) : url.set({ weights: {}, others }, "replace"));
    const label = wanted ? "All found" : "All groups";
    refill(find("#heading .steering", HTMLElement), levels(label, common, progress.highWeight, setAll), word(label));
  }
}
