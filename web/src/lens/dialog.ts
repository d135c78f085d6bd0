// Lists that are too long for a pop-up.

import { button, element, find, refill, type Child } from "../common/dom";
import { hideTooltip } from "../common/tooltip";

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

export function tableLine(cell: "th" | "td", texts: string[]): HTMLElement {
  return element("tr", {}, ...texts.map((text) => element(cell, {}, text)));
}
