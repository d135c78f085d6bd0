// The buttons that pause, reset and finish a run, and the words that say where it stands.

import { max } from "d3";
import { element, find, refill, setSummary } from "../common/dom";
import { counted, formatNumber } from "../common/format";
import { percent, worstErrorOf, type Progress } from "./progress";
import type { Runner } from "./runner";
import { url, weightOf } from "./state";

function verdict(progress: Progress): string {
  const outcomes = progress.snapshot.groups.flatMap((group) => progress.holdsTruth(group) ?? []);
  if (outcomes.length === 0) return "no group had an interval yet";
  return `${formatNumber(outcomes.filter(Boolean).length)} of ${counted(outcomes.length, "interval")} held the truth`;
}

/** How sure it is which groups HAVING or LIMIT leaves in the list. */
function border({ snapshot: { selection } }: Progress): string {
  if (!selection) return "";
  const { settled, may_enter } = selection;
  if (!settled) return " · the list is not settled";
  if (may_enter.length === 0) return " · the list is settled";
  const named = may_enter.length > 3 ? counted(may_enter.length, "other group") : may_enter.join("; ");
  return ` · ${named} may enter the list`;
}

function standing(progress: Progress, isPaused: boolean): [state: string, detail: string] {
  const { walks, stopped, groups, unmet_groups, exact_because } = progress.snapshot;
  const [made, sampled] = [counted(walks, "walk"), groups.filter(({ id }) => weightOf(id) > 0)];
  if (progress.truth) return ["Exact", `after ${made}, ${verdict(progress)}`];
  if (progress.isFinishing) return [isPaused ? "Paused" : "Running", "computing the exact answer"];
  if (stopped === "exact") return ["Exact", exact_because ?? (walks > 0 ? `after ${made}` : "no walks were needed")];
  if (sampled.length === 0 && groups.length > 0) return ["Idle", `${made} · every group is off`];
  const which = sampled.length < groups.length ? "every group that is on" : "every group";
  const unmet = unmet_groups > 0 ? ` · up to ${counted(unmet_groups, "rare group")} may be missing` : "";
  if (stopped)
    return ["Done", `${which} is within ±${percent.format(url.now.error)} after ${made}${unmet}${border(progress)}`];
  const worst = max(sampled, worstErrorOf) ?? Infinity;
  const scope = progress.snapshot.columns.aggregates.length > 1 ? " of any aggregate" : "";
  const error = worst < Infinity ? `worst error${scope} ±${percent.format(worst)}` : "some groups have no interval yet";
  return [isPaused ? "Paused" : "Running", `${made} · ${error}${border(progress)}`];
}

export function drawToolbar({ progress, isPaused }: Runner): void {
  const isExact = !progress || progress.isFinishing || progress.snapshot.stopped === "exact";
  const pause = find("#pause", HTMLButtonElement);
  pause.textContent = isPaused ? "Resume" : "Pause";
  pause.disabled = !isPaused && (progress?.isOver ?? true);
  find("#finish", HTMLButtonElement).disabled = isExact;
  for (const save of document.querySelectorAll<HTMLButtonElement>(".save-csv, .save-svg")) save.disabled = !progress;
  const [state, detail] = progress ? standing(progress, isPaused) : [];
  const pill = state && element("b", { class: state.toLowerCase() }, state);
  refill(find("#progress", HTMLElement), pill, detail && ` ${detail}`);
  // Screen readers read the summary out, so it changes only with the state.
  const summary = progress && state ? `${counted(progress.snapshot.groups.length, "group")} · ${state}` : "";
  if (find("#summary", HTMLElement).textContent !== summary) setSummary(summary);
}
