// What the URL holds: the question, and the selection that all views share. Rows count from 1.

import * as v from "valibot";
import { field, UrlState } from "../common/url";

export const [MOST_LAYERS, MOST_PICKS] = [1000, 1000];

const row = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const mark = v.strictTuple([row, v.string(), v.string(), v.boolean()]);
const effect = v.picklist(["remove", "hide"]);
const direction = v.picklist(["min", "max", "off"]);

const filter = v.variant("kind", [
  v.object({ kind: v.picklist(["number", "time"]), effect, column: v.string(), from: v.string(), to: v.string() }),
  v.object({
    kind: v.literal("text"),
    effect,
    column: v.string(),
    without: v.array(v.string()),
    /** With this, no other category stays, and `without` is empty. */
    only: v.optional(v.array(v.string())),
    withoutEmpty: v.optional(v.boolean()),
  }),
  v.object({ kind: v.literal("sql"), effect, condition: v.string() }),
]);

export type Filter = v.InferOutput<typeof filter>;
export type Direction = v.InferOutput<typeof direction>;
export type Goal = [column: string, direction: Direction];

export const url = new UrlState({
  table: field(v.string(), ""),
  /** That of the table whose rows the numbers here count. */
  hash: field(v.string(), ""),
  /** For each row that is named here, its label, its key, and whether the label was its alone. By those it is found if the table changes. */
  marks: field(v.array(mark), []),
  /** Rows that the table has lost, in case they return: their role, their label column, and their mark. */
  lost: field(v.array(v.strictTuple([v.picklist(["excluded", "compared"]), v.string(), mark])), []),
  /** Empty for row numbers. */
  label: field(v.string(), ""),
  /** In the order of the views. Empty until the page has made its first guess. */
  goals: field(v.array(v.strictTuple([v.string(), direction])), []),
  /** The categories of text attributes, lowest first. */
  orders: field(v.array(v.strictTuple([v.string(), v.array(v.string())])), []),
  filters: field(v.array(filter), []),
  excluded: field(v.array(v.strictTuple([row, v.string()])), []),
  /** A column, each of whose values has a skyline of its own. */
  groupBy: field(v.string(), ""),
  /** The value whose skyline is shown. Null for the first. */
  group: field(v.nullable(v.string()), null),
  layers: field(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_LAYERS)), 1),
  /** By attribute: a difference that does not matter, as it was typed. */
  tolerances: field(v.array(v.strictTuple([v.string(), v.string()])), []),
  /** How many points to pick. 0 leaves them all. */
  pick: field(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_PICKS)), 0),

  compared: field(v.array(row), []),
  focus: field(v.nullable(row), null),
  found: field(v.nullable(row), null),
  expanded: field(v.array(row), []),
  subspace: field(v.array(v.string()), []),
  brushes: field(v.array(v.strictTuple([v.string(), v.number(), v.number()])), []),

  /** `score`, `label`, `row`, `layer`, `pick`, or `by:` and an attribute. */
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
