// The numbers of a line, in words. An exact value has all its digits, and an estimate those that its error leaves.

import { formatExact } from "../common/format";
import type { Group, Interval } from "../common/routes";
import { percent, type Progress } from "./progress";
import { weightOf } from "./state";

export function exactText({ estimate, text }: Interval): string {
  return text ?? (estimate === null ? "NULL" : formatExact(estimate));
}

/** `value` is the estimate, or an end of its interval. */
export function roundedText(value: number, { relative_error }: Interval): string {
  const digits = Math.min(15, Math.max(2, Math.ceil(2 - Math.log10(relative_error ?? 1))));
  return formatExact(Number(value.toPrecision(digits)));
}

export function estimateText(progress: Progress, group: Group): string {
  const interval = progress.intervalOf(group);
  if (group.aggregates.length === 0) return "";
  if (group.exact || interval.known) return exactText(interval);
  if (progress.entered.has(group.id)) return "not listed";
  if (interval.estimate === null) return progress.truth ? "none" : "no hit yet";
  return roundedText(interval.estimate, interval);
}

export function errorText(progress: Progress, group: Group): string {
  const { relative_error: error, known } = progress.intervalOf(group);
  if (group.exact || known) return "exact";
  if (error === null) return "–";
  const size = error > 9.99 ? ">999%" : error < 1e-4 ? "<0.01%" : `±${percent.format(error)}`;
  return progress.settled.has(group.id) ? `✓ ${size}` : size;
}

/** No walk is made for a group that is off, but one for a group beside it may end there. */
export function walksText({ snapshot, entered }: Progress, group: Group): string {
  if (entered.has(group.id)) return "–";
  return snapshot.shared_walks && weightOf(group.id) === 0 ? "shared" : formatExact(group.walks);
}

/** The ranks that it may have in a top list: `#2`, or `#3–5`. */
export function ranksText({ ranks }: Group): string {
  return ranks ? `#${[...new Set(ranks)].join("–")}` : "";
}
