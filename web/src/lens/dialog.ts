// Lists that are too long for a pop-up, and the CSV of chosen rows.

import { messageOf, post } from "../common/api";
import { button, element, find, refill, type Child } from "../common/dom";
import { downloadCsv } from "../common/export";
import { hideTooltip } from "../common/tooltip";
import type { Selection } from "./selection";

const dialog = find("#list", HTMLDialogElement);

export function openDialog(title: string, note: string, content: Child, ...actions: Child[]): void {
  hideTooltip();
  const close = button("Close", closeDialog, { autofocus: true });
  refill(
    dialog,
    element("header", { class: "row" }, element("h2", { class: "grow", id: "list-title" }, title), ...actions, close),
    element("p", { class: "muted" }, note),
    element("div", { class: "scroll", tabindex: 0 }, content),
  );
  dialog.showModal();
}

export function closeDialog(): void {
  dialog.close();
}

/** Saves rows with every column of the file, and points with their scores. */
export async function saveRows(selection: Selection, name: string, rows: number[]): Promise<void> {
  const { model } = selection;
  if (!model) return;
  try {
    const { columns, cells } = await post("lens/cells", { question: model.question, rows });
    const scored = rows.every((row) => model.point(row));
    const lines = rows.map((row, at) => [...(cells[at] ?? []), ...(scored ? [model.point(row)?.score ?? null] : [])]);
    downloadCsv(`${model.question.table}-${name}`, [[...columns, ...(scored ? ["dominates"] : [])], ...lines]);
  } catch (cause) {
    selection.emit("failure", messageOf(cause));
  }
}
