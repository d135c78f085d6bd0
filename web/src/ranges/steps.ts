// The ways to move through a domain. Each is a step for the browser's Back.

import { CATEGORIES } from "../common/colours";
import type { DataRange } from "../common/routes";
import { same } from "../common/url";
import { holds, type Model } from "./model";
import { url } from "./state";
import type { Window } from "./values";

/** A single bin opens into finer ones. */
export function canDrill({ cut, values }: Model, range: DataRange): boolean {
  return range.end - range.start > 1 ? cut.ranges.length > 1 : values.isBinned;
}

/** None, unless the column has times of day: those may be more values than the page takes. */
function finerBins({ column, values }: Model, position: number): string {
  const hasTimes = column?.kind === "time" && [column.min, column.max].some((end) => end?.includes("T"));
  const hours = (values.place(values.until(position)) - values.place(values.at(position))) / 3.6e6;
  return hasTimes && hours > 1 ? (hours > 24 ? "day" : "hour") : "";
}

export function drill(model: Model, range: DataRange): void {
  const { from, to, b, every, trail } = url.now;
  const ends = model.values.endsOf([range.start, range.end]);
  const finer = range.end - range.start > 1 ? every : finerBins(model, range.start);
  if (!canDrill(model, range) || same([ends, finer], [{ from, to }, every])) return;
  url.set({ ...ends, every: finer, trail: [...trail, { from, to, b, every }], overlay: [] });
}

/** Goes back to the window at `depth` of the trail. */
export function climb(depth: number): void {
  const { trail } = url.now;
  const { every = url.now.every, ...stop } = trail[depth] ?? {};
  url.set({ ...stop, every, trail: trail.slice(0, depth), overlay: [] });
}

/** An end that is the domain's own stays open, for rows that are added later. */
export function showWindow({ values }: Model, [start, end]: Window): void {
  const { from, to } = values.endsOf([start, end]);
  url.set({ from: start > 0 ? from : "", to: end < values.all.length ? to : "" });
}

export function showAll(): void {
  url.set({ from: "", to: "", trail: [], every: url.now.trail[0]?.every ?? url.now.every });
}

/** By half the window's length. */
export function widen(model: Model, side: "earlier" | "later"): void {
  const [start, end] = model.window;
  const [more, count] = [Math.ceil((end - start) / 2), model.values.all.length];
  showWindow(model, side === "earlier" ? [Math.max(0, start - more), end] : [start, Math.min(count, end + more)]);
}

/** When the colours run out, the oldest choice makes way. */
export function toggleOverlay(model: Model, range: DataRange): void {
  const others = url.now.overlay.filter((value) => !holds(model, range, value));
  const middle = model.values.at(Math.floor((range.start + range.end - 1) / 2));
  url.set({ overlay: others.length < url.now.overlay.length ? others : [...others, middle].slice(-CATEGORIES.length) });
}
