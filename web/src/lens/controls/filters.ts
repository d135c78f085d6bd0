// Filters by number, date, category or SQL. Each removes rows before the skyline is found, or only hides them.

import { button, element, find, listen, refill, segmented } from "../../common/dom";
import { formatNumber } from "../../common/format";
import type { Column } from "../../common/routes";
import { same } from "../../common/url";
import { toggled, url, type Filter } from "../state";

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

function input(attributes: Record<string, string>, change: (value: string) => void): HTMLElement {
  const field = element("input", { class: "grow", ...attributes });
  return listen(field, { change: () => change(field.value) });
}

function categories(column: Column | undefined, initially: string[], change: Change): HTMLElement {
  if (column?.kind !== "text") return element("p", { class: "hint" }, "The table has no such column of text.");
  let without = initially;
  const choice = ({ word, count }: { word: string; count: number }) => {
    const box = element("input", { type: "checkbox", checked: !without.includes(word), "aria-label": word });
    listen(box, { change: () => change({ without: (without = toggled(without, word)) }) });
    const name = element("span", { class: "grow clipped", title: word }, word);
    return element("label", { class: "row" }, box, name, element("span", { class: "hint" }, formatNumber(count)));
  };
  const every = (wanted: boolean) => () => {
    for (const box of list.querySelectorAll("input")) box.checked = wanted;
    change({ without: (without = wanted ? [] : column.words.map(({ word }) => word)) });
  };
  const rarer = column.distinct - column.words.length;
  const list = element(
    "div",
    { class: "categories" },
    element(
      "div",
      {},
      button("All", every(true), { class: "quiet" }),
      button("None", every(false), { class: "quiet" }),
    ),
    ...column.words.map(choice),
    rarer > 0 && element("p", { class: "hint" }, `${formatNumber(rarer)} rarer ones stay. An SQL filter reaches them.`),
  );
  return list;
}

function fields(filter: Filter, columns: Column[], change: Change): HTMLElement {
  if (filter.kind === "sql") {
    const attributes = { value: filter.condition, placeholder: "price < 100", "aria-label": "SQL condition" };
    return input(attributes, (condition) => change({ condition }));
  }
  const column = columns.find(({ name }) => name === filter.column);
  if (filter.kind === "text") return categories(column, filter.without, change);
  const limits = column && column.kind !== "text" ? { from: column.min, to: column.max } : {};
  const end = (side: "from" | "to") => {
    const kind = { type: filter.kind === "time" ? "date" : "number", step: "any" };
    const words = { placeholder: String(limits[side] ?? ""), "aria-label": `${filter.column} ${side}` };
    return input({ ...kind, ...words, value: filter[side] }, (value) => change({ [side]: value }));
  };
  return element("div", { class: `row ${filter.kind}` }, end("from"), "to", end("to"));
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
    element("strong", { class: "grow clipped", title: name }, name),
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
