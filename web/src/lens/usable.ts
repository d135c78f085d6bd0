// What of the URL's question a table can answer. The URL keeps the rest, for when the file is put right.

import type { Column, TableDescription } from "../common/routes";
import type { Filter, State } from "./state";

const natural = new Intl.Collator("en", { numeric: true });

/** Its categories, lowest first: as the user has ordered them, else as the file does, else by name. */
export function levelsOf(column: Column, { orders }: State): string[] | undefined {
  const chosen = orders.find(([name]) => name === column.name)?.[1];
  if (column.goal.scale === "levels") return chosen ?? column.goal.levels;
  if (column.goal.scale !== "categories" || column.kind !== "text") return undefined;
  const words = column.words.map(({ word }) => word).sort(natural.compare);
  return [...new Set([...(chosen ?? []).filter((word) => words.includes(word)), ...words])];
}

/** Also gives a note on each part that is left out. */
export function usable(state: State, { columns, file }: TableDescription): { state: State; notes: string[] } {
  const notes: string[] = [];
  const named = (name: string) => columns.find((column) => column.name === name);
  const has = (name: string, consequence: string) => {
    if (!named(name)) notes.push(`${file} has no readable column \`${name}\`, so ${consequence}`);
    return named(name) !== undefined;
  };
  const canBeGoal = (name: string) => {
    const goal = named(name)?.goal;
    if (goal?.scale === "none") notes.push(`\`${name}\` is left out of the attributes: ${goal.reason}`);
    return has(name, "it is left out of the attributes") && goal?.scale !== "none";
  };
  const canFilter = (filter: Filter) => {
    if (filter.kind === "sql") return true;
    if (!has(filter.column, "its filter is not applied")) return false;
    const fits = named(filter.column)?.kind === filter.kind;
    if (!fits) notes.push(`\`${filter.column}\` has another type now, so its filter is not applied. Add it again`);
    return fits;
  };
  const orderOf = ([name]: State["goals"][number]): State["orders"] => {
    const [column, chosen] = [named(name), state.orders.find(([other]) => other === name)?.[1]];
    const levels = column && levelsOf(column, state);
    if (chosen && levels?.some((level) => !chosen.includes(level))) {
      notes.push(`\`${name}\` has new categories, which count as the highest. Check their order`);
    }
    return levels && (chosen ?? column.goal.scale === "categories") ? [[name, levels]] : [];
  };
  const goals = state.goals.filter(([name, direction]) => direction !== "off" && canBeGoal(name));
  return {
    state: {
      ...state,
      goals,
      orders: goals.flatMap(orderOf),
      filters: state.filters.filter(canFilter),
      label: state.label && has(state.label, "rows go by their numbers") ? state.label : "",
      groupBy: state.groupBy && has(state.groupBy, "the rows are not grouped") ? state.groupBy : "",
    },
    notes,
  };
}

/** Whether another table, such as a corrected copy, can answer the whole question. */
export function carriesOver(state: State, table: TableDescription): boolean {
  const { state: left, notes } = usable(state, table);
  return left.goals.length > 0 && notes.length === 0;
}
