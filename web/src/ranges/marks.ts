// Marks that several views share.

import { extent } from "d3";
import type { Scale } from "../common/axes";
import type { DataRange } from "../common/routes";

/** A path with a step for each value's area. Values thinner than a pixel share one stroke, from least to most. */
export function outline(areas: number[], start: number, end: number, x: Scale, y: Scale): string {
  const each = Math.max(1, Math.floor(1 / (x(1) - x(0))));
  let path = `M${x(start)},${y(areas[start] ?? 0)}`;
  for (let at = start; at < end; at += each) {
    const next = Math.min(end, at + each);
    const [least = 0, most = 0] = extent(areas.slice(at, next));
    if (least < most) path += `V${y(least).toFixed(1)}`;
    path += `V${y(most).toFixed(1)}H${x(next).toFixed(1)}`;
  }
  return path;
}

/** Lights up one range in every view, or none. */
export function spotlight(range: DataRange | undefined): void {
  for (const mark of document.querySelectorAll("[data-start]")) {
    mark.classList.toggle("lit", mark.getAttribute("data-start") === String(range?.start));
  }
}
