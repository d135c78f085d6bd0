// What the URL holds.

import { array, integer, maxValue, minValue, nullable, number, picklist, pipe, record, string } from "valibot";
import { ALGORITHMS } from "../common/routes";
import { field, UrlState } from "../common/url";

export const CONFIDENCES = [0.8, 0.9, 0.95, 0.99];
/** In walks a second. 0 is no throttle. */
export const RATES = [0, 200, 2000, 20_000, 200_000];

const weight = pipe(number(), minValue(0), maxValue(1000));

export const url = new UrlState({
  /** Only for links: it is replaced by a query on that table. */
  table: field(string(), ""),
  sql: field(string(), ""),
  /** What the editor holds, if that is not the query that runs. */
  draft: field(nullable(string()), null),
  algorithm: field(picklist(Object.keys(ALGORITHMS)), "auto"),
  error: field(pipe(number(), minValue(0), maxValue(1)), 0.05),
  confidence: field(picklist(CONFIDENCES), 0.95),
  rate: field(picklist(RATES), 0),
  /** The GROUP BY columns that the weights were set for. They outlive an edit that keeps those. */
  keys: field(nullable(array(string())), null),
  /** By group id. */
  weights: field(record(string(), weight), {}),
  /** The weight of the groups that `weights` leaves out. */
  others: field(weight, 1),
  aggregate: field(pipe(number(), integer(), minValue(0)), 0),
  scale: field(picklist(["linear", "log"]), "linear"),
  sort: field(picklist(["key", "estimate", "error"]), "key"),
  find: field(string(), ""),
});

export type State = typeof url.initial;

/** What belongs to the groups of some keys, and means nothing for others. */
export const UNSTEERED = { weights: {}, others: 1, find: "" } satisfies Partial<State>;

export function weightOf(id: string): number {
  return url.now.weights[id] ?? url.now.others;
}

export function setWeights(ids: string[], weight: number, mode: "replace" | "draft" = "replace"): void {
  const all = { ...url.now.weights, ...Object.fromEntries(ids.map((id) => [id, weight])) };
  url.set({ weights: Object.fromEntries(Object.entries(all).filter(([, own]) => own !== url.now.others)) }, mode);
}
