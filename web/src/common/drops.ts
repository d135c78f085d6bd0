// The two ways in which files reach a page: the file dialog, and a drop.

import { button, element, listen } from "./dom";

type Take = (files: File[]) => void;

const zones = new Map<Element, Take>();

export function fileButton(label: string, take: Take): HTMLElement {
  const input = element("input", { type: "file", multiple: true, hidden: true });
  input.addEventListener("change", () => {
    if (input.files?.length) take([...input.files]);
    // Else choosing the same file again, after correcting it, would be no change.
    input.value = "";
  });
  const opener = button(label, () => input.click());
  return element("span", {}, opener, input);
}

/** Files go to the innermost zone that they are dropped on. */
export function onDrop(take: Take, zone: Element = document.body): void {
  zones.set(zone, take);
  zone.classList.add("drop-zone");
}

function zoneAt({ target }: DragEvent): Element {
  return (target instanceof Element && target.closest(".drop-zone")) || document.body;
}

function highlight(chosen: Element | undefined): void {
  document.body.classList.toggle("dragging", chosen !== undefined);
  for (const zone of zones.keys()) zone.classList.toggle("dropping", zone === chosen);
}

listen(document, {
  dragover: (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(zoneAt(event));
  },
  dragleave: (event) => {
    if (!event.relatedTarget) highlight(undefined);
  },
  drop: (event) => {
    highlight(undefined);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    zones.get(zoneAt(event))?.([...event.dataTransfer.files]);
  },
});
