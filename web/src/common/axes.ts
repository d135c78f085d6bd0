// The grid, numbers and titles around a chart, and redrawing one.

import { shape } from "./dom";
import { fitted, textWidth } from "./fitting";
import { formatExact, formatShort } from "./format";

export interface Scale {
  (value: number): number;
  range: () => number[];
  ticks: (count: number) => number[];
}

export interface Axis {
  scale: Scale;
  title?: string;
  /** Follows the title, if there is room. */
  remark?: string;
  ticks?: number[];
  format?: (value: number) => string;
}

/** Pixels between the numbers of a vertical axis. */
const ROW = 40;

/**
 * Replaces only the parts that differ, since laying out text again is most of a chart's cost.
 * A part that stays keeps its old listeners, so those that have any go in a layer of their own.
 */
export function repaint(parent: Element, ...parts: Element[]): void {
  parts.forEach((part, at) => {
    const old = parent.children[at];
    if (!old) parent.append(part);
    else if (!old.isEqualNode(part)) old.replaceWith(part);
  });
  while (parent.children.length > parts.length) parent.lastElementChild?.remove();
}

/** Small grey words. */
export function caption(text: string, x: number, y: number, anchor = "start"): SVGElement {
  return shape(
    "text",
    { x, y, dy: "0.35em", "text-anchor": anchor, style: "fill: var(--muted); font-size: 10px" },
    text,
  );
}

function rule(d: string): SVGElement {
  return shape("path", { d, stroke: "#eceef4", fill: "none" });
}

/** One alone would tell nothing of the scale. */
function twoOrMoreTicks(scale: Scale, count: number): number[] {
  const tries = [0, 1, 2, 3].map((more) => scale.ticks(count + more));
  return tries.find((ticks) => ticks.length > 1) ?? scale.ticks(count);
}

/** Brief only where that loses no digit: 2,001 and 2,002 would both be `2K`. */
function labelled({ scale, ticks, format }: Axis, spacing: number): [place: number, label: string][] {
  const [from = 0, to = 0] = scale.range();
  const values = ticks ?? twoOrMoreTicks(scale, Math.max(2, Math.abs(to - from) / spacing));
  const isBrief = values.every((value) => Number(value.toPrecision(Math.abs(value) < 1e-3 ? 1 : 3)) === value);
  return values.map((value) => [scale(value), (format ?? (isBrief ? formatShort : formatExact))(value)]);
}

function titleWithin({ title = "", remark }: Axis, width: number): string {
  const whole = remark ? `${title}, ${remark}` : title;
  return textWidth(whole, 10) <= width ? whole : fitted(title, width, 10);
}

/** Lines from `top` to `bottom`, with their numbers and the title below. */
export function horizontalAxis(axis: Axis, top: number, bottom: number): SVGElement {
  const [left = 0, right = 0] = axis.scale.range();
  const ticks = labelled(axis, 60);
  let reached = -Infinity;
  const apart = ticks.filter(([x, label]) => {
    const hasRoom = x - textWidth(label, 10) / 2 >= reached + 4;
    if (hasRoom) reached = x + textWidth(label, 10) / 2;
    return hasRoom;
  });
  // Two long numbers that would touch lean away from each other.
  const leans = apart.length === 1 && ticks.length > 1;
  const numbers = (leans ? [...ticks.slice(0, 1), ...ticks.slice(-1)] : apart).map(([x, label], at) =>
    caption(label, x, bottom + 10, leans ? ["end", "start"][at] : "middle"),
  );
  const drawn = shape("g", {}, ...ticks.map(([x]) => rule(`M${x},${top}V${bottom}`)), ...numbers);
  if (axis.title) drawn.append(caption(titleWithin(axis, right - left), (left + right) / 2, bottom + 24, "middle"));
  return drawn;
}

/** The room that a vertical axis needs left of the chart. */
export function marginOf(axis: Axis): number {
  return Math.max(0, ...labelled(axis, ROW).map(([, label]) => textWidth(label, 10))) + (axis.title ? 30 : 14);
}

/** Lines from `left` to `right`, with their numbers, and the title at the drawing's left edge. */
export function verticalAxis(axis: Axis, left: number, right: number): SVGElement {
  const [bottom = 0, top = 0] = axis.scale.range();
  const ticks = labelled(axis, ROW).flatMap(([y, label]) => [
    rule(`M${left},${y}H${right}`),
    caption(label, left - 5, y, "end"),
  ]);
  const title = axis.title && caption(titleWithin(axis, bottom - top + 8), 0, 0, "middle");
  return shape("g", {}, ...ticks, shape("g", { transform: `translate(12,${(top + bottom) / 2})rotate(-90)` }, title));
}
