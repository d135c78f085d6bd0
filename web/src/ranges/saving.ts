// The buttons that save each view.

import { find } from "../common/dom";
import { distinctHeader, downloadCsv, downloadSvg, type Cell } from "../common/export";
import type { DataRange, TracedPoint } from "../common/routes";
import type { Model } from "./model";
import { shownInOverlay } from "./overlay";
import { fillPanels, shownInPanels } from "./panels";
import { availability, counting } from "./plane";

type Field<Of extends unknown[]> = [name: string, cell: (...of: Of) => Cell];

function rangeFields({ subject, domain, values }: Model): Field<[DataRange]>[] {
  const fields: (Field<[DataRange]> | false)[] = [
    ...subject.group_by.map((name, at): Field<[]> => [name, () => domain.group[at] ?? ""]),
    ["rank", ({ rank }) => rank],
    ["first", ({ start }) => values.plain(values.at(start))],
    values.hasLast && ["last", ({ end }) => values.plain(values.last(end - 1))],
    values.isBinned && ["until", ({ end }) => values.plain(values.until(end - 1))],
    ["values", ({ start, end }) => end - start],
    ["interestingness", ({ interestingness }) => interestingness],
    ["loss", ({ loss }) => loss],
  ];
  return fields.filter((field) => field !== false);
}

function pointFields({ subject, values, notations }: Model): Field<[TracedPoint, DataRange]>[] {
  const goal = (at: 0 | 1): Field<[TracedPoint]> => [
    subject.goals[at].column,
    (point) => (notations[at]?.isClock ? notations[at].format(point[at]) : point[at]),
  ];
  return [
    goal(0),
    goal(1),
    [values.isBinned ? `${subject.by} (start of its bin)` : subject.by, (point) => values.plain(values.at(point[2]))],
    ["table", (point) => [subject.table, ...subject.added][point[3]] ?? ""],
    ["row", (point) => point[4]],
    ["available", (point, range) => availability(range, point)],
  ];
}

/** A line for each point that is drawn. A range that has none within the reference still has a line. */
function pointRows(model: Model, ranges: DataRange[]): Cell[][] {
  const [ofRange, ofPoint] = [rangeFields(model), pointFields(model)];
  const rows = ranges.flatMap((range) => {
    const points = counting(model, range.skyline).map((point) => ofPoint.map(([, cell]) => cell(point, range)));
    const start = ofRange.map(([, cell]) => cell(range));
    return (points.length > 0 ? points : [ofPoint.map(() => null)]).map((rest) => [...start, ...rest]);
  });
  return [distinctHeader([...ofRange, ...ofPoint].map(([name]) => name)), ...rows];
}

export function addSaving(current: () => Model | undefined): void {
  const tables: Record<string, (model: Model) => Cell[][]> = {
    ranges: (model) => pointRows(model, shownInPanels(model)),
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
