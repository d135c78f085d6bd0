// A skyline for each value of a column. The views show one group at a time.

import { button, element, listen, refill } from "../../common/dom";
import { formatNumber } from "../../common/format";
import type { Column } from "../../common/routes";
import { groupName, type Model } from "../model";
import { saveAllGroups } from "../saving";
import type { Selection } from "../selection";
import { url } from "../state";

export class GroupControls {
  private readonly column = element("select", { class: "grow" });
  private readonly choice = element("div", { class: "row", hidden: true });

  constructor(parent: Element, selection: Selection) {
    const title = "Finds a skyline for each value of this column";
    parent.append(element("label", { class: "row", title }, element("span", {}, "Group by"), this.column), this.choice);
    listen(this.column, { change: () => url.set({ groupBy: this.column.value, group: null }) });
    url.onChange(() => (this.column.value = url.now.groupBy));
    selection.on("model", () => this.showGroups(selection.model));
  }

  offer(columns: Column[]): void {
    const options = columns.map(({ name }) => element("option", { value: name }, name));
    refill(this.column, element("option", { value: "" }, "Nothing"), ...options);
    this.column.value = url.now.groupBy;
  }

  private showGroups(model: Model | undefined): void {
    this.choice.hidden = !model?.question.group_by.length;
    if (!model) return;
    const { groups, group } = model.answer;
    const options = groups.map(({ key, rows, skyline }, at) => {
      const label = `${groupName(key)}: ${formatNumber(skyline)} of ${formatNumber(rows)}`;
      return element("option", { selected: at === group }, label);
    });
    const look = { class: "grow", "aria-label": "Group", title: "Its skyline, of its rows", "data-key": "group" };
    const select = element("select", look, ...options);
    listen(select, { change: () => url.set({ group: groups[select.selectedIndex]?.key[0] ?? null }) });
    const save = { class: "quiet", "aria-label": "Save all groups as CSV", title: "Save the points of all groups" };
    refill(
      this.choice,
      select,
      button("CSV", () => saveAllGroups(model), save),
    );
  }
}
