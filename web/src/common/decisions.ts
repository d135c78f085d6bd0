// What the reader decided about a table, folded away until it is asked for.

import { element } from "./dom";
import { counted } from "./format";
import type { Decision, TableDescription } from "./routes";

function entry({ column, outcome, setting, doubtful }: Decision): HTMLElement {
  return element(
    "li",
    { class: doubtful ? "doubtful" : "", title: setting === null ? "" : `${setting} changes this` },
    column !== null && element("b", {}, `${column}: `),
    outcome,
  );
}

/** The columns that are missing from a list of goals, each with why. */
export function reasonList(title: string, reasons: [column: string, reason: string][]): HTMLElement | false {
  const lines = reasons.map(([column, outcome]) => entry({ column, outcome, setting: null, doubtful: false }));
  const summary = element("summary", { class: "hint" }, `${title}: ${reasons.map(([column]) => column).join(", ")}`);
  return reasons.length > 0 && element("details", { class: "decisions reasons" }, summary, element("ul", {}, ...lines));
}

/** Why the table is not as its file is, and why columns are missing from the goals that a user would expect there. */
export function misreadings({ trouble, unreadable, columns }: TableDescription): string[] {
  return [
    ...(trouble === null ? [] : [trouble]),
    ...unreadable,
    ...columns.flatMap(({ goal }) => (goal.scale === "none" && goal.doubtful ? goal.reason : [])),
  ];
}

export function decisionList({ decisions }: TableDescription): HTMLElement {
  const doubts = decisions.filter(({ doubtful }) => doubtful).length;
  const title = doubts > 0 ? `How it was read (${counted(doubts, "doubt")})` : "How it was read";
  const summary = element("summary", { class: "hint" }, title);
  return element("details", { class: "decisions" }, summary, element("ul", {}, ...decisions.map(entry)));
}
