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
  optional,
  picklist,
  pipe,
  string,
  tuple,
} from "valibot";
import type { InferOutput } from "valibot";
import { isMoreBetter, measuresOf } from "../common/guesses";
import { Notation } from "../common/notation";
import type { Column, TableDescription, Subject } from "../common/routes";
import { field, UrlState } from "../common/url";

const goal = object({ column: string(), maximise: boolean(), reference: nullable(number()) });
const count = pipe(number(), integer(), minValue(1), maxValue(50));
/** A window that was drilled out of. An empty end is the domain's own. */
const stop = object({ from: string(), to: string(), b: count, every: optional(string()) });

export type Goal = InferOutput<typeof goal>;
export type Stop = InferOutput<typeof stop>;

export const url = new UrlState({
  table: field(string(), ""),
  added: field(array(string()), []),
  by: field(string(), ""),
  every: field(string(), ""),
  goals: field(nullable(tuple([goal, goal])), null),
  where: field(string(), ""),
  /** A column, each of whose values has ranges of its own. */
  groupBy: field(string(), ""),
  /** The value whose ranges are shown. Null for the first. */
  group: field(nullable(string()), null),
  from: field(string(), ""),
  to: field(string(), ""),
  b: field(count, 6),
  trail: field(array(stop), []),
  /** A value of each overlaid range, so that the choice outlives a new cut. */
  overlay: field(array(string()), []),
  order: field(picklist(["position", "rank"]), "position"),
});

/** `tables` are the URL's own and its added ones. */
export function subjectOn(tables: TableDescription[]): Subject | undefined {
  const { table, added, by, every, goals, where, groupBy, group } = url.now;
  if (!goals) return undefined;
  return {
    table,
    added,
    hashes: Object.fromEntries(tables.map(({ name, hash }) => [name, hash ?? ""])),
    joint_reference: true,
    by,
    every: every || null,
    goals,
    where: where.trim() || null,
    group_by: groupBy ? [groupBy] : [],
    group: groupBy && group !== null ? [group] : null,
  };
}

export function numberColumns(columns: Column[]): string[] {
  return columns.filter(({ goal }) => goal.scale === "numbers").map(({ name }) => name);
}

/** Whether another table, such as a corrected copy, has the columns that the question names. */
export function carriesOver({ columns }: TableDescription): boolean {
  const { by, goals, groupBy } = url.now;
  const has = (wanted: string) => columns.some(({ name }) => name === wanted);
  const hasGoals = goals?.every(({ column }) => numberColumns(columns).includes(column)) ?? false;
  return hasGoals && has(by) && (!groupBy || has(groupBy));
}

/** For what the URL leaves open: a shipped table's own question, else its first date or column, and two measures. */
export function firstGuess(table: TableDescription): Partial<typeof url.now> {
  const { presets, columns } = table;
  const preset = presets.find(({ by, min, max }) => by !== null && min.length + max.length === 2);
  const by = url.now.by || (preset?.by ?? (columns.find(({ kind }) => kind === "time") ?? columns[0])?.name ?? "");
  const measures = measuresOf(table);
  // A time of day is seldom something to have less of.
  const plainGoals = measures.filter(
    (column) => isMoreBetter(column.name) !== undefined && !new Notation(column).isClock,
  );
  const likeliestFirst = new Set([...[...plainGoals, ...measures].map(({ name }) => name), ...numberColumns(columns)]);
  const numbers = [...likeliestFirst].sort((a, b) => Number(a === by) - Number(b === by));
  const [x, y] = (preset ? [...preset.min, ...preset.max] : numbers).map((column) => ({
    column,
    maximise: preset?.max.includes(column) ?? isMoreBetter(column) ?? false,
    reference: null,
  }));
  return { by, goals: url.now.goals ?? (x && y ? [x, y] : null) };
}
