// What the URL holds: the question, and the selection that all views share. Rows count from 1.

import * as v from "valibot";
import { field, UrlState } from "../common/url";

const row = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const effect = v.picklist(["remove", "hide"]);
const direction = v.picklist(["min", "max", "off"]);

const filter = v.variant("kind", [
  v.object({ kind: v.picklist(["number", "time"]), effect, column: v.string(), from: v.string(), to: v.string() }),
  v.object({ kind: v.literal("text"), effect, column: v.string(), without: v.array(v.string()) }),
  v.object({ kind: v.literal("sql"), effect, condition: v.string() }),
]);

export type Filter = v.InferOutput<typeof filter>;
export type Direction = v.InferOutput<typeof direction>;
export type Goal = [column: string, direction: Direction];

export const url = new UrlState({
  table: field(v.string(), ""),
  /** Empty for row numbers. */
  label: field(v.string(), ""),
  /** In the order of the views. Empty until the page has made its first guess. */
  goals: field(v.array(v.strictTuple([v.string(), direction])), []),
  /** The categories of text attributes, lowest first. */
  orders: field(v.array(v.strictTuple([v.string(), v.array(v.string())])), []),
  filters: field(v.array(filter), []),
  excluded: field(v.array(v.strictTuple([row, v.string()])), []),

  compared: field(v.array(row), []),
  focus: field(v.nullable(row), null),
  found: field(v.nullable(row), null),
  expanded: field(v.array(row), []),
  subspace: field(v.array(v.string()), []),
  brushes: field(v.array(v.strictTuple([v.string(), v.number(), v.number()])), []),

  /** `score`, `label`, `row`, or `by:` and an attribute. */
  sort: field(v.string(), "score"),
  shortlistOnly: field(v.boolean(), false),
  /** Null leaves it to the number of glyphs. */
  separate: field(v.nullable(v.boolean()), null),
  /** The scale, and the shift as a share of the view's width and height. */
  zoom: field(v.strictTuple([v.pipe(v.number(), v.minValue(1)), v.number(), v.number()]), [1, 0, 0]),
  enlarged: field(v.picklist(["", "projection", "comparison", "table"]), ""),
});

export type State = typeof url.initial;

/** With `item` if it was absent, and without it if it was there. */
export function toggled<Item>(items: Item[], item: Item): Item[] {
  return items.includes(item) ? items.filter((other) => other !== item) : [...items, item];
}
