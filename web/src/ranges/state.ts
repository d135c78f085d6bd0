// What the URL holds, and the subject that it puts to the server.

import {
  array,
  boolean,
  integer,
  maxValue,
  minValue,
  nullable,
  number,
  object,
  picklist,
  pipe,
  string,
  tuple,
} from "valibot";
import type { InferOutput } from "valibot";
import type { Column, TableDescription, Subject } from "../common/routes";
import { field, UrlState } from "../common/url";

const goal = object({ column: string(), maximise: boolean(), reference: nullable(number()) });
const count = pipe(number(), integer(), minValue(1), maxValue(50));
/** A window that was drilled out of. An empty end is the domain's own. */
const stop = object({ from: string(), to: string(), b: count });

export type Goal = InferOutput<typeof goal>;
export type Stop = InferOutput<typeof stop>;

export const url = new UrlState({
  table: field(string(), ""),
  added: field(array(string()), []),
  by: field(string(), ""),
  every: field(string(), ""),
  goals: field(nullable(tuple([goal, goal])), null),
  where: field(string(), ""),
  from: field(string(), ""),
  to: field(string(), ""),
  b: field(count, 6),
  trail: field(array(stop), []),
  /** A value of each overlaid range, so that the choice outlives a new cut. */
  overlay: field(array(string()), []),
  order: field(picklist(["position", "rank"]), "position"),
});

export function subjectNow(): Subject | undefined {
  const { table, added, by, every, goals, where } = url.now;
  return goals ? { table, added, by, every: every || null, goals, where: where.trim() || null } : undefined;
}

export function numberColumns(columns: Column[]): string[] {
  return columns.filter((column) => column.kind === "number").map((column) => column.name);
}

/** For what the URL leaves open: a shipped table's own question, else its first date or column, and two numbers. */
export function firstGuess({ presets, columns }: TableDescription): Partial<typeof url.now> {
  const preset = presets.find(({ by, min, max }) => by !== null && min.length + max.length === 2);
  const by = url.now.by || (preset?.by ?? (columns.find(({ kind }) => kind === "time") ?? columns[0])?.name ?? "");
  const numbers = numberColumns(columns).toSorted((a, b) => Number(a === by) - Number(b === by));
  const [x, y] = (preset ? [...preset.min, ...preset.max] : numbers).map((column) => ({
    column,
    maximise: preset?.max.includes(column) ?? false,
    reference: null,
  }));
  return { by, goals: url.now.goals ?? (x && y ? [x, y] : null) };
}
