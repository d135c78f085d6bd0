// From the controls to the question that the server answers.

import { utcDay } from "d3";
import { isIdentifier, isMoreBetter, measuresOf } from "../common/guesses";
import type { Question, TableDescription } from "../common/routes";
import type { Filter, Goal, State } from "./state";

const MOST_GUESSED = 12;

/** A shipped table's own question, or else a guess from the names and kinds of the columns. */
export function firstGuess(table: TableDescription): Pick<State, "label" | "goals" | "filters"> {
  const { presets, columns, rows } = table;
  const preset = presets.find(({ min, max }) => min.length + max.length > 0);
  if (preset) {
    const goals = columns.flatMap(({ name }): Goal[] => {
      if (preset.min.includes(name)) return [[name, "min"]];
      return preset.max.includes(name) ? [[name, "max"]] : [];
    });
    const filters: Filter[] = preset.where ? [{ kind: "sql", effect: "remove", condition: preset.where }] : [];
    return { label: preset.id ?? "", goals, filters };
  }
  const measures = measuresOf(table);
  const others = columns.filter((column) => !measures.includes(column));
  const names = others.find((column) => column.kind === "text" && column.distinct > rows / 2);
  const label = names ?? others.find((column) => isIdentifier(column, rows));
  const goal = ({ name }: { name: string }): Goal => [name, isMoreBetter(name) === false ? "min" : "max"];
  const goals = measures.slice(0, MOST_GUESSED).map(goal);
  return { label: label?.name ?? "", goals, filters: [] };
}

const quoted = (text: string, mark: string) => mark + text.replaceAll(mark, mark + mark) + mark;

function categoryConditions(column: string, { without, only, withoutEmpty }: Filter & { kind: "text" }): string[] {
  const list = (words: string[]) => `(${words.map((word) => quoted(word, "'")).join(", ")})`;
  const empty = withoutEmpty ? [] : [`${column} IS NULL`];
  if (only) return [[...empty, ...(only.length > 0 ? [`${column} IN ${list(only)}`] : [])].join(" OR ") || "1 = 0"];
  if (without.length > 0) return [[...empty, `${column} NOT IN ${list(without)}`].join(" OR ")];
  return withoutEmpty ? [`${column} IS NOT NULL`] : [];
}

/** SQL conditions that must all hold. */
function conditions(filter: Filter): string[] {
  if (filter.kind === "sql") return filter.condition.trim() ? [filter.condition] : [];
  const column = quoted(filter.column, '"');
  if (filter.kind === "text") return categoryConditions(column, filter);
  const { from, to } = filter;
  if (filter.kind === "number") {
    return [from && `${column} >= ${Number(from)}`, to && `${column} <= ${Number(to)}`].filter(Boolean);
  }
  // The last day counts whole.
  const dayAfter = (utcDay.offset(new Date(to)).toJSON() as string | null)?.slice(0, 10);
  return [from && `${column} >= ${quoted(from, "'")}`, dayAfter ? `${column} < '${dayAfter}'` : ""].filter(Boolean);
}

/** The order of the attributes is left out, so that dragging one asks nothing new. */
export function questionOf(state: State): Question {
  const { table, hash, label, goals, orders, filters, excluded, groupBy, group, layers, tolerances, pick } = state;
  const columns = (wanted: string) =>
    goals.flatMap(([column, direction]) => (direction === wanted ? column : [])).sort();
  const condition = (effect: string) => {
    const parts = filters.filter((filter) => filter.effect === effect).flatMap(conditions);
    return parts.length > 1 ? parts.map((part) => `(${part})`).join(" AND ") : parts[0];
  };
  const [min, max] = [columns("min"), columns("max")];
  const ofGoals = <Value>(entries: [string, Value][]) =>
    Object.fromEntries(entries.filter(([column]) => min.includes(column) || max.includes(column)));
  return {
    table,
    hash,
    min,
    max,
    orders: ofGoals(orders),
    id: label || undefined,
    written_ids: true,
    where: condition("remove"),
    show: condition("hide"),
    excluded: excluded.map(([row]) => row),
    group_by: groupBy ? [groupBy] : [],
    group: groupBy && group !== null ? [group] : undefined,
    layers,
    tolerances: ofGoals(tolerances),
    pick: pick || undefined,
  };
}
