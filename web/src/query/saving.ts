// The buttons that save each view.

import { find } from "../common/dom";
import { distinctHeader, downloadCsv, downloadSvg, type Cell } from "../common/export";
import type { Interval } from "../common/routes";
import type { GroupList } from "./list";
import { weightOf } from "./state";

/** A line for each aggregate of each group that is listed, in the order of the screen. */
function estimateRows({ progress, groups }: GroupList): Cell[][] {
  const { columns } = progress.snapshot;
  if (columns.aggregates.length === 0) return [columns.key, ...groups.map(({ labels }) => labels)];
  const value = (interval: Interval | undefined) => interval?.text ?? interval?.estimate ?? null;
  const rows = groups.flatMap((group) =>
    group.aggregates.map((interval, at) => [
      ...[...group.labels, columns.aggregates[at] ?? "", value(interval)],
      ...[interval.low, interval.high, interval.relative_error],
      value(progress.truthOf(group, at) ?? (interval.known ? interval : undefined)),
      ...(progress.entered.has(group.id) ? [null, null] : [group.walks, group.hits]),
      weightOf(group.id),
      ...[progress.settled.get(group.id) ?? null, progress.target.confidence],
    ]),
  );
  const measures = ["estimate", "low", "high", "relative_error", "exact", "walks", "hits", "weight", "settled_at"];
  return [distinctHeader([...columns.key, "aggregate", ...measures, "confidence"]), ...rows];
}

function convergenceRows({ progress: { history, snapshot } }: GroupList): Cell[][] {
  const { columns, groups } = snapshot;
  const rows = history.flatMap(({ walks, errors }) =>
    groups.flatMap(({ id, labels }) =>
      (errors.get(id) ?? []).map((error, at) => [
        walks,
        ...labels,
        columns.aggregates[at] ?? "",
        error < Infinity ? error : null,
      ]),
    ),
  );
  return [["walks", ...columns.key, "aggregate", "relative_error"], ...rows];
}

export function addSaving(current: () => GroupList | undefined): void {
  for (const [name, rows] of Object.entries({ estimates: estimateRows, convergence: convergenceRows })) {
    const card = find(`#${name}`, HTMLElement);
    find(`#${name} .save-csv`, HTMLElement).onclick = () => {
      const list = current();
      list?.draw();
      if (list) downloadCsv(name, rows(list));
    };
    find(`#${name} .save-svg`, HTMLElement).onclick = () => {
      const save = () => downloadSvg(name, card);
      if (name === "estimates") current()?.unrolled(save);
      else save();
    };
  }
}
