// The sidebar: the table, the column to cut, the two goals, the filter, and more rows.

import { messageOf } from "../common/api";
import { reasonList } from "../common/decisions";
import { element, find, listen, refill, segmented, type Child } from "../common/dom";
import { showFailure } from "../common/messages";
import { Notation } from "../common/notation";
import { TablePicker } from "../common/picker";
import type { Column, TableDescription } from "../common/routes";
import { readNumber } from "../common/typed";
import { same } from "../common/url";
import { AddedRows } from "./added";
import { laneList } from "./lanes";
import type { Model } from "./model";
import { carriesOver, numberColumns, url, type Goal } from "./state";

/** Other values make the old window meaningless. */
const WHOLE = { from: "", to: "", trail: [], overlay: [] };

function choice(name: string, options: string[], chosen: string, choose: (option: string) => void): HTMLElement {
  // A column that the table has lost stays in sight, beside the error that it causes.
  const all = options.includes(chosen) ? options : [chosen, ...options];
  const entries = all.map((option) => element("option", { value: option }, option || "Nothing"));
  const select = element("select", { class: "grow", "aria-label": name, "data-key": name, title: chosen }, ...entries);
  select.value = chosen;
  return listen(select, { change: () => choose(select.value) });
}

function entry(name: string, attributes: Record<string, string>, change: (text: string) => void): HTMLElement {
  const input = element("input", { class: "grow", "aria-label": name, "data-key": name, ...attributes });
  const take = () => {
    input.ariaInvalid = "false";
    showFailure();
    try {
      change(input.value.trim());
    } catch (cause) {
      input.ariaInvalid = "true";
      showFailure(`${messageOf(cause)}. ${name} is as it was`);
    }
  };
  // Later, so that the focus has moved on before the fields are made anew.
  return listen(input, { change: () => setTimeout(take) });
}

function labelled(label: string, hint: string, field: HTMLElement): HTMLElement {
  return element("label", { class: "row", title: hint }, element("span", { class: "muted" }, label), field);
}

function goalFields(goals: [Goal, Goal], at: 0 | 1, columns: Column[]): Child[] {
  const [name, goal, other] = at === 0 ? ["First goal", goals[0], goals[1]] : ["Second goal", goals[1], goals[0]];
  const set = (own: Goal, second = other) => url.set({ goals: at === 0 ? [own, second] : [second, own] });
  const pick = (column: string) =>
    column === other.column ? set(other, goal) : set({ column, maximise: goal.maximise, reference: null });
  const direction = segmented(`${name}'s direction`, { min: "min", max: "max" }, goal.maximise ? "max" : "min", (way) =>
    set({ ...goal, maximise: way === "max", reference: null }),
  );
  const notation = new Notation(columns.find(({ name }) => name === goal.column));
  const reference = entry(
    `${name}'s reference`,
    {
      inputmode: "decimal",
      class: "grow reference",
      value: goal.reference === null ? "" : notation.format(goal.reference),
    },
    (text) => set({ ...goal, reference: text === "" ? null : readNumber(text) }),
  );
  return [
    element("div", { class: "row" }, choice(name, numberColumns(columns), goal.column, pick), direction),
    labelled("Reference", "The worst value that still counts. Areas are measured up to it.", reference),
  ];
}

function exampleFilter(columns: Column[]): string {
  const quoted = (name: string) => (/^[a-z_]\w*$/i.test(name) ? name : `"${name}"`);
  const middle = ({ min, max }: Column & { kind: "number" }) => ((min ?? 0) + (max ?? 0)) / 2;
  const examples = columns.flatMap((column) => {
    if (column.kind === "text") return column.words.slice(0, 1).map(({ word }) => `${quoted(column.name)} = '${word}'`);
    return column.kind === "number" ? `${quoted(column.name)} < ${Number(middle(column).toPrecision(1))}` : [];
  });
  return `such as ${examples[0] ?? "price < 100"}`;
}

function whyNoGoal({ name, goal }: Column): [column: string, reason: string][] {
  if (goal.scale === "numbers") return [];
  if (goal.scale === "none") return [[name, goal.reason]];
  return [[name, `it holds ${goal.scale === "times" ? "dates" : "categories"}, and an area needs numbers`]];
}

function questionFields(columns: Column[]): Child[] {
  const { by, every, goals, where, groupBy } = url.now;
  const reasons = reasonList("Cannot be goals", columns.flatMap(whyNoGoal));
  if (!goals) return [reasons];
  const kind = columns.find(({ name }) => name === by)?.kind;
  const placeholder = kind === "time" ? "none, or week, 10d…" : "none, or 10, 2.5…";
  const bins = entry("Bins", { value: every, placeholder }, (every) => url.set({ every, ...WHOLE }));
  const names = columns.map(({ name }) => name);
  const groups = choice("Group by", ["", ...names.filter((name) => name !== by)], groupBy, (groupBy) =>
    url.set({ groupBy, group: null }),
  );
  const cutBy = (by: string) => url.set({ by, every: "", groupBy: groupBy === by ? "" : groupBy, ...WHOLE });
  return [
    element("h2", {}, "Cut"),
    choice("Column to cut", names, by, cutBy),
    (kind !== "text" || every !== "") && labelled("Bins", "Joins values into bins of this width.", bins),
    labelled("Group by", "Cuts the rows of each value of this column on their own.", groups),
    laneList,
    element("h2", {}, "Goals"),
    ...goalFields(goals, 0, columns),
    ...goalFields(goals, 1, columns),
    reasons,
    element("h2", {}, "Filter"),
    entry("Filter", { value: where, placeholder: exampleFilter(columns) }, (where) => url.set({ where })),
    element("p", { class: "hint" }, "An SQL condition on the rows."),
  ];
}

function choose(table: TableDescription | undefined): void {
  if (!table || !carriesOver(table)) url.set({ ...url.initial, table: table?.name ?? "" });
  // Other rows have other values, and those that were added to the old table may be among them.
  else url.set({ table: table.name, added: [], ...WHOLE });
}

export class Controls {
  private readonly picker = new TablePicker(find("#data", HTMLElement), {
    usual: "hotels",
    inUse: () => [url.now.table, ...url.now.added],
    choose,
  });
  private readonly added = new AddedRows();
  private shown?: { table: TableDescription; question: unknown };

  /** The URL's table. The controls of another go at once. */
  describe(signal: AbortSignal): Promise<TableDescription> {
    if (this.shown?.table.name !== url.now.table) this.show(undefined);
    return this.picker.describe(signal);
  }

  show(table: TableDescription | undefined): void {
    const { by, every, goals, where, groupBy, added } = url.now;
    const question = { by, every, goals, where, groupBy, added };
    if (table && table === this.shown?.table && same(question, this.shown.question)) return;
    this.shown = table && { table, question };
    this.added.show(table !== undefined && goals !== null);
    refill(find("#question", HTMLElement), ...(table ? questionFields(table.columns) : []));
  }

  showReference(model: Model | undefined): void {
    document.querySelectorAll<HTMLInputElement>(".reference").forEach((input, goal) => {
      const worst = model?.notations[goal]?.format(model.domain.reference[goal] ?? 0);
      input.placeholder = worst ? `the worst: ${worst}` : "the worst";
    });
  }
}
