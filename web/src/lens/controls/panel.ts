// The control panel: the table, its label column, and the rows that take part.

import { chip, element, find, listen, refill } from "../../common/dom";
import { TablePicker } from "../../common/picker";
import type { TableDescription } from "../../common/routes";
import { searchBox } from "../search";
import type { Selection } from "../selection";
import { url } from "../state";
import { carriesOver } from "../usable";
import { showFilters } from "./filters";
import { showGoals } from "./goals";
import { GroupControls } from "./groups";

function choose(table: TableDescription | undefined): void {
  const keepsQuestion = table && carriesOver(url.now, table);
  url.set({ ...(keepsQuestion ? {} : url.initial), table: table?.name ?? "" });
}

export class ControlPanel {
  private readonly picker = new TablePicker(find("#data", HTMLElement), {
    usual: "players",
    inUse: () => [url.now.table],
    choose,
  });
  private readonly label = element("select", { class: "grow" });
  private readonly excluded = element("div", { class: "chips" });
  private readonly groups: GroupControls;
  private table?: TableDescription;

  constructor(selection: Selection) {
    listen(this.label, { change: () => url.set({ label: this.label.value }) });
    find("#data", HTMLElement).append(element("label", { class: "row" }, element("span", {}, "Label"), this.label));
    this.groups = new GroupControls(find("#data", HTMLElement), selection);
    const search = searchBox("to-exclude", "Exclude a row…", selection, (row) => selection.exclude(row));
    find("#excluded", HTMLElement).append(search, this.excluded);
    url.onChange((changed) => {
      if (changed.has("goals") || changed.has("orders")) showGoals(this.table?.columns ?? []);
      if (changed.has("filters")) showFilters(this.table?.columns ?? []);
      if (changed.has("label") || changed.has("excluded")) this.showRows();
    });
  }

  /** Shows the controls for the URL's table, and gives that. */
  async follow(signal: AbortSignal): Promise<TableDescription> {
    if (this.table?.name !== url.now.table) this.show(undefined);
    const table = await this.picker.describe(signal);
    this.show(table);
    return table;
  }

  private show(table: TableDescription | undefined): void {
    if (table && table === this.table) return;
    this.table = table;
    const columns = table?.columns ?? [];
    const options = columns.map(({ name }) => element("option", { value: name }, name));
    refill(this.label, element("option", { value: "" }, "Row number"), ...options);
    this.groups.offer(columns);
    showGoals(columns);
    showFilters(columns);
    this.showRows();
  }

  private showRows(): void {
    const { label, excluded } = url.now;
    this.label.value = label;
    const restore = (row: number) => url.set({ excluded: excluded.filter(([other]) => other !== row) });
    refill(this.excluded, ...excluded.map(([row, id]) => chip(label ? id : `Row ${id}`, () => restore(row))));
  }
}
