// The buttons that pause, reset and finish a run, and the words that say where it stands.

import { max } from "d3";
import { element, find, refill, setSummary } from "../common/dom";
import { counted, formatNumber } from "../common/format";
import { percent, worstErrorOf, type Progress } from "./progress";
import type { Runner } from "./runner";
import { weightOf } from "./state";

function verdict(progress: Progress): string {
  const outcomes = progress.snapshot.groups.flatMap((group) => progress.holdsTruth(group) ?? []);
  const held = `${formatNumber(outcomes.filter(Boolean).length)} of ${counted(outcomes.length, "interval")} held the truth`;
  const entered = progress.entered.size > 0 ? ` · ${counted(progress.entered.size, "group")} entered the list` : "";
  return (outcomes.length > 0 ? held : "no group had an interval yet") + entered;
}

/** How sure it is which groups HAVING or LIMIT leaves in the list. */
function border({ snapshot: { selection }, unmetGroups }: Progress): string {
  if (!selection) return "";
  const { settled, may_enter } = selection;
  if (!settled) return " · the list is not settled";
  if (may_enter.length === 0) return ` · the list is settled${unmetGroups > 0 ? " among those" : ""}`;
  const named = may_enter.length > 3 ? counted(may_enter.length, "other group") : may_enter.join("; ");
  return ` · ${named} may enter the list`;
}

/** With keys from several tables, a sampler's target says nothing of a group that no walk has met. */
export function unmetWarning({ unmetGroups, isOver }: Progress): string | undefined {
  if (!isOver || unmetGroups === 0) return undefined;
  const count = unmetGroups < 1e6 ? `${counted(unmetGroups, "combination")} of keys` : "many combinations of keys";
  return `Groups may be missing: no walk has met ${count}. Finish exactly tells which have rows`;
}

function standing(progress: Progress, isPaused: boolean): [state: string, detail: string] {
  const { walks, stopped, groups, exact_because } = progress.snapshot;
  const [made, sampled] = [counted(walks, "walk"), groups.filter(({ id }) => weightOf(id) > 0)];
  if (progress.truth) return ["Exact", `after ${made}, ${verdict(progress)}`];
  if (progress.isFinishing) return [isPaused ? "Paused" : "Running", "computing the exact answer"];
  if (stopped === "exact") return ["Exact", exact_because ?? (walks > 0 ? `after ${made}` : "no walks were needed")];
  if (sampled.length === 0 && stopped) return ["Idle", `${made} · every group is off`];
  if (stopped) {
    const { error, confidence } = progress.target;
    const which = [sampled.length < groups.length && "is on", progress.unmetGroups > 0 && "was met"].filter(Boolean);
    const subject = which.length > 0 ? `every group that ${which.join(" and ")}` : "every group";
    const reached = `${subject} is within ±${percent.format(error)} at ${percent.format(confidence)} confidence`;
    if (progress.unmetGroups > 0)
      return ["Stopped", `groups may be missing · ${reached} after ${made}${border(progress)}`];
    return ["Done", `${reached} after ${made}${border(progress)}`];
  }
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
