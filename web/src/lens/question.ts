// From the controls to the question that the server answers.

import { utcDay } from "d3";
import type { Column, Question, TableDescription } from "../common/routes";
import type { Filter, Goal, State } from "./state";

const MOST_GUESSED = 12;
const MOST_LEVELS = 12;
const IDENTIFIER = /^(id|index|key|no|row|unnamed.*|column.?\d*|)$|[ _]id$/i;
const UNWELCOME =
  /price|cost|fare|fee|rent|duration|delay|error|loss|latency|risk|mortality|pollution|traffic|weight|(?<![a-z])time/i;

export function canBeGoal(column: Column): boolean {
  return column.kind === "text" ? column.distinct > 1 && column.distinct <= MOST_LEVELS : column.min !== null;
}

/** A shipped table's own question, or else a guess from the names and kinds of the columns. */
export function firstGuess({ presets, columns, rows }: TableDescription): Pick<State, "label" | "goals" | "filters"> {
  const preset = presets.find(({ min, max }) => min.length + max.length > 0);
  if (preset) {
    const goals = columns.flatMap(({ name }): Goal[] => {
      if (preset.min.includes(name)) return [[name, "min"]];
      return preset.max.includes(name) ? [[name, "max"]] : [];
    });
    const filters: Filter[] = preset.where ? [{ kind: "sql", effect: "remove", condition: preset.where }] : [];
    return { label: preset.id ?? "", goals, filters };
  }
  const names = columns.find((column) => column.kind === "text" && column.distinct > rows / 2);
  const label = names ?? columns.find(({ name }) => IDENTIFIER.test(name));
  const measures = columns.filter(
    (column) =>
      column.kind === "number" &&
      column.min !== column.max &&
      column.missing <= rows / 2 &&
      !IDENTIFIER.test(column.name),
  );
  const goals = measures.slice(0, MOST_GUESSED).map(({ name }): Goal => [name, UNWELCOME.test(name) ? "min" : "max"]);
  return { label: label?.name ?? "", goals, filters: [] };
}

const quoted = (text: string, mark: string) => mark + text.replaceAll(mark, mark + mark) + mark;

/** SQL conditions that must all hold. */
function conditions(filter: Filter): string[] {
  if (filter.kind === "sql") return filter.condition.trim() ? [filter.condition] : [];
  const column = quoted(filter.column, '"');
  if (filter.kind === "text") {
    const words = filter.without.map((word) => quoted(word, "'")).join(", ");
    return words ? [`${column} IS NULL OR ${column} NOT IN (${words})`] : [];
  }
  const { from, to } = filter;
  if (filter.kind === "number") {
    return [from && `${column} >= ${Number(from)}`, to && `${column} <= ${Number(to)}`].filter(Boolean);
  }
  // The last day counts whole.
  const dayAfter = (utcDay.offset(new Date(to)).toJSON() as string | null)?.slice(0, 10);
  return [from && `${column} >= ${quoted(from, "'")}`, dayAfter ? `${column} < '${dayAfter}'` : ""].filter(Boolean);
}

/** The order of the attributes is left out, so that dragging one asks nothing new. */
export function questionOf({ table, label, goals, orders, filters, excluded }: State): Question {
  const columns = (wanted: string) =>
    goals.flatMap(([column, direction]) => (direction === wanted ? column : [])).sort();
  const condition = (effect: string) => {
    const parts = filters.filter((filter) => filter.effect === effect).flatMap(conditions);
    return parts.length > 1 ? parts.map((part) => `(${part})`).join(" AND ") : parts[0];
  };
  const [min, max] = [columns("min"), columns("max")];
  return {
    table,
    min,
    max,
    orders: Object.fromEntries(orders.filter(([column]) => min.includes(column) || max.includes(column))),
    id: label || undefined,
    where: condition("remove"),
    show: condition("hide"),
    excluded: excluded.map(([row]) => row),
  };
}
