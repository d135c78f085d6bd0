// The ways to move through a domain. Each is a step for the browser's Back.

import { CATEGORIES } from "../common/colours";
import type { DataRange } from "../common/routes";
import { holds, type Model } from "./model";
import { url } from "./state";
import type { Window } from "./values";

export function canDrill({ cut }: Model, range: DataRange): boolean {
  return cut.ranges.length > 1 && range.end - range.start > 1;
}

export function drill(model: Model, range: DataRange): void {
  if (!canDrill(model, range)) return;
  const { from, to, b, trail } = url.now;
  const ends = { from: model.values.at(range.start), to: model.values.at(range.end - 1) };
  url.set({ ...ends, trail: [...trail, { from, to, b }], overlay: [] });
}

/** Goes back to the window at `depth` of the trail. */
export function climb(depth: number): void {
  const { trail } = url.now;
  url.set({ ...trail[depth], trail: trail.slice(0, depth), overlay: [] });
}

export function showWindow({ values }: Model, window: Window): void {
  url.set(values.ends(window));
}

export function showAll(): void {
  url.set({ from: "", to: "", trail: [] });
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
