// The one pop-up that follows the pointer, or stands beside what the keyboard is on.

import { element, refill, type Child } from "./dom";

export interface Spot {
  clientX: number;
  clientY: number;
}

const MARGIN = 8;
const box = document.body.appendChild(element("div", { class: "tooltip", role: "tooltip", hidden: true }));
addEventListener("keydown", (event) => {
  if (event.key === "Escape") hideTooltip();
});

export function showTooltip(at: Spot | Element, ...content: Child[]): void {
  refill(box, ...content);
  box.hidden = false;
  const spot = at instanceof Element ? at.getBoundingClientRect() : new DOMRect(at.clientX - 8, at.clientY - 8, 16, 16);
  const { offsetWidth: width, offsetHeight: height } = box;
  const fitsRight = spot.right + width + 2 * MARGIN < innerWidth;
  const x = fitsRight ? spot.right + MARGIN : Math.max(MARGIN, spot.left - width - MARGIN);
  const y = Math.max(MARGIN, Math.min(spot.top, innerHeight - height - MARGIN));
  box.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
}

export function hideTooltip(): void {
  box.hidden = true;
}

/** A heading, then names beside their values. */
export function facts(title: string, pairs: (readonly [string, string])[]): HTMLElement {
  const terms = pairs.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
  return element("div", {}, element("strong", {}, title), element("dl", { class: "facts" }, ...terms));
}
