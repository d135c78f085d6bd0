// Filters by number, date, category or SQL. Each removes rows before the skyline is found, or only hides them.

import { messageOf } from "../../common/api";
import { button, element, find, listen, refill, segmented } from "../../common/dom";
import { showFailure } from "../../common/messages";
import { Notation } from "../../common/notation";
import type { Column } from "../../common/routes";
import { readNumber } from "../../common/typed";
import { same } from "../../common/url";
import { url, type Filter } from "../state";
import { categories } from "./categories";

type Change = (change: Partial<Filter>) => void;

const EFFECTS = { remove: "remove", hide: "hide" };
/** What the fields on the screen say. Redrawing them after the user's own edit would take the focus away. */
let typed: Filter[] | undefined;

function blank(column: Column | undefined): Filter {
  if (!column) return { kind: "sql", effect: "remove", condition: "" };
  const common = { effect: "remove", column: column.name } as const;
  return column.kind === "text"
    ? { kind: "text", ...common, without: [] }
    : { kind: column.kind, ...common, from: "", to: "" };
}

/** If `read` throws, the field says why, and the filter stays as it was. */
function input(attributes: Record<string, string>, change: (value: string) => void, read = (text: string) => text) {
  const field = element("input", { class: "grow", ...attributes });
  const take = () => {
    field.ariaInvalid = "false";
    try {
      change(field.value.trim() && read(field.value.trim()));
      showFailure();
    } catch (cause) {
      field.ariaInvalid = "true";
      showFailure(`${messageOf(cause)}. The filter is as it was`);
    }
  };
  return listen(field, { change: take });
}

function fields(filter: Filter, columns: Column[], change: Change): HTMLElement {
  if (filter.kind === "sql") {
    const attributes = { value: filter.condition, placeholder: "price < 100", "aria-label": "SQL condition" };
    return input(attributes, (condition) => change({ condition }));
  }
  const column = columns.find(({ name }) => name === filter.column);
  const unfit = element("p", { class: "hint" }, "The table has no such column, or it has another type now.");
  if (filter.kind === "text") return column?.kind === "text" ? categories(column, filter, change) : unfit;
  if (column?.kind !== filter.kind) return unfit;
  const notation = new Notation(column);
  const spelt = (value: string | number | null) =>
    notation.isClock && value !== "" ? notation.format(Number(value)) : String(value ?? "");
  const end = (side: "from" | "to", limit: string | number | null) => {
    const attributes = {
      value: spelt(filter[side]),
      placeholder: spelt(limit),
      "aria-label": `${column.name} ${side}`,
    };
    const set = (value: string) => change({ [side]: value });
    if (filter.kind === "time") return input({ type: "date", ...attributes }, set);
    return input({ inputmode: "decimal", ...attributes }, set, (text) => String(readNumber(text)));
  };
  return element("div", { class: `row ${filter.kind}` }, end("from", column.min), "to", end("to", column.max));
}

function card(filter: Filter, at: number, columns: Column[]): HTMLElement {
  const edited = (change: Partial<Filter>) =>
    url.now.filters.map((old, other) => (other === at ? ({ ...old, ...change } as Filter) : old));
  const name = filter.kind === "sql" ? "SQL" : filter.column;
  const effect = segmented(`Other rows of ${name}`, EFFECTS, filter.effect, (effect) =>
    url.set({ filters: edited({ effect }) }),
  );
  effect.title = "The other rows are removed before the skyline is found, or only hidden from the views";
  const drop = () => url.set({ filters: url.now.filters.toSpliced(at, 1) });
  const heading = element(
    "div",
    { class: "row" },
    element("strong", { class: "grow wrapped" }, name),
    effect,
    button("×", drop, { class: "quiet", "aria-label": `Drop the filter on ${name}`, "data-key": "add" }),
  );
  const change: Change = (change) => url.set({ filters: (typed = edited(change)) });
  return element("div", { class: "filter" }, heading, fields(filter, columns, change));
}

export function showFilters(columns: Column[]): void {
  const ownEdit = same(typed, url.now.filters);
  typed = undefined;
  if (ownEdit) return;
  const options = [...columns.map(({ name }) => name), "An SQL condition"].map((name) => element("option", {}, name));
  const adder = element(
    "select",
    { "aria-label": "Add a filter", "data-key": "add" },
    element("option", {}, "Add a filter…"),
    ...options,
  );
  listen(adder, { change: () => url.set({ filters: [...url.now.filters, blank(columns[adder.selectedIndex - 1])] }) });
  const cards = url.now.filters.map((filter, at) => card(filter, at, columns));
  refill(find("#filters", HTMLElement), element("h2", {}, "Filters"), adder, ...cards);
}
