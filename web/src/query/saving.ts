// The buttons that save each view.

import { find } from "../common/dom";
import { downloadCsv, downloadSvg, type Cell } from "../common/export";
import type { GroupList } from "./list";
import type { Progress } from "./progress";
import { weightOf } from "./state";

/** A line for each aggregate of each group. */
function estimateRows(progress: Progress): Cell[][] {
  const { columns, groups } = progress.snapshot;
  if (columns.aggregates.length === 0) return [columns.key, ...groups.map(({ labels }) => labels)];
  const rows = groups.flatMap((group) =>
    group.aggregates.map(({ estimate, low, high, relative_error, text }, at) => [
      ...[...group.labels, columns.aggregates[at] ?? "", text ?? estimate, low, high, relative_error],
      text ?? progress.truthOf(group, at) ?? (group.exact ? estimate : null),
      ...[group.walks, group.hits, weightOf(group.id)],
      progress.settled.get(group.id) ?? null,
    ]),
  );
  const measures = ["estimate", "low", "high", "relative_error", "exact", "walks", "hits", "weight", "settled_at"];
  return [[...columns.key, "aggregate", ...measures], ...rows];
}

function convergenceRows({ history, snapshot: { columns, groups } }: Progress): Cell[][] {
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
      const progress = current()?.progress;
      if (progress) downloadCsv(name, rows(progress));
    };
    find(`#${name} .save-svg`, HTMLElement).onclick = () => {
      const save = () => downloadSvg(name, card);
      if (name === "estimates") current()?.unrolled(save);
      else save();
    };
  }
}
