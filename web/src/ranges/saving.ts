// The buttons that save each view.

import { find } from "../common/dom";
import { downloadCsv, downloadSvg, type Cell } from "../common/export";
import type { DataRange } from "../common/routes";
import type { Model } from "./model";
import { shownInOverlay } from "./overlay";
import { fillPanels } from "./panels";

/** A line for each point of each range's skyline. */
function pointRows({ subject, values }: Model, ranges: DataRange[]): Cell[][] {
  const tables = [subject.table, ...subject.added];
  const rows = ranges.flatMap(({ rank, start, end, interestingness, loss, skyline }) => {
    const range = [rank, values.at(start), values.at(end - 1), end - start, interestingness, loss];
    return skyline.map(([x, y, at, table, row]) => [...range, x, y, values.at(at), tables[table] ?? "", row]);
  });
  const columns = [...subject.goals.map((goal) => goal.column), subject.by];
  return [["rank", "first", "last", "values", "interestingness", "loss", ...columns, "table", "row"], ...rows];
}

export function addSaving(current: () => Model | undefined): void {
  const tables: Record<string, (model: Model) => Cell[][]> = {
    ranges: (model) => pointRows(model, model.cut.ranges),
    overlay: (model) => pointRows(model, shownInOverlay(model)),
    losses: ({ cut }) => [["b", "loss"], ...cut.losses.map((loss, at) => [at + 1, loss])],
  };
  for (const [name, rows] of Object.entries(tables)) {
    find(`#save-${name}`, HTMLElement).onclick = () => {
      const model = current();
      if (model) downloadCsv(name, rows(model));
    };
  }
  for (const card of document.querySelectorAll(".card")) {
    find(`#${card.id} .save-svg`, HTMLElement).onclick = () => {
      fillPanels(Infinity);
      card.classList.add("saving");
      downloadSvg(`ranges-${card.id}`, card);
      card.classList.remove("saving");
    };
  }
}
