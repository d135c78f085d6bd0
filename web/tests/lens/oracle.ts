// What the screen should say, worked out from the shipped files by the definitions alone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { csvParse } from "d3";

export interface Item {
  id: string;
  cells: Record<string, string>;
}

/** 1 to maximise, -1 to minimise. */
export type Goals = Record<string, number>;

export function shipped(table: string, label: string): Item[] {
  const text = gunzipSync(readFileSync(`../data/${table}.csv.gz`)).toString();
  return csvParse(text).map((cells) => ({ id: cells[label] ?? "", cells }));
}

export function value(item: Item, column: string): number {
  return Number(item.cells[column]);
}

export function dominates(a: Item, b: Item, goals: Goals): boolean {
  const leads = Object.entries(goals).map(([column, sign]) => sign * (value(a, column) - value(b, column)));
  return leads.every((lead) => lead >= 0) && leads.some((lead) => lead > 0);
}

export function skyline(items: Item[], goals: Goals): Item[] {
  return items.filter((item) => !items.some((other) => dominates(other, item, goals)));
}

export function only(goals: Goals, columns: string[]): Goals {
  return Object.fromEntries(Object.entries(goals).filter(([column]) => columns.includes(column)));
}

/** The minimal sets of attributes on which `item` beats, somewhere, every point that beats it somewhere. */
export function decisive(item: Item, points: Item[], goals: Goals): string[][] {
  const beats = (a: Item, b: Item, columns: string[]) =>
    columns.some((column) => dominates(a, b, only(goals, [column])));
  const rivals = points.filter((other) => beats(other, item, Object.keys(goals)));
  const subsets = Object.keys(goals).reduce<string[][]>(
    (sets, column) => [...sets, ...sets.map((set) => [...set, column])],
    [[]],
  );
  const holds = (set: string[]) => set.length > 0 && rivals.every((rival) => beats(item, rival, set));
  return subsets.filter((set) => holds(set) && !set.some((column) => holds(set.filter((other) => other !== column))));
}

export function ids(items: Item[]): string[] {
  return items.map(({ id }) => id).sort();
}

export function present<Value>(value: Value | undefined | null): Value {
  assert.ok(value !== undefined && value !== null, "a value is missing");
  return value;
}
