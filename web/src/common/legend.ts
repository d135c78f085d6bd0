// The key under a view. Exports redraw it from the page.

import { element, refill, shape, type Child } from "./dom";

/** A small drawing, 12 pixels high, with words after it and perhaps before it. */
export function key(marks: SVGElement[], label: string, { width = 12, before = "" } = {}): HTMLElement {
  const words = (text: string) => text !== "" && element("span", {}, text);
  return element("span", {}, words(before), shape("svg", { width, height: 12 }, ...marks), words(label));
}

export function remark(text: string): HTMLElement {
  return element("span", {}, element("span", {}, text));
}

export function swatch(fill: string, label: string): HTMLElement {
  return key([shape("rect", { y: 1, width: 10, height: 10, rx: 2, fill })], label, { width: 10 });
}

/** Colours in order, between the words for their two ends. */
export function ramp(low: string, colours: readonly string[], high: string): HTMLElement {
  const steps = colours.map((fill, step) => shape("rect", { x: step * 6, y: 2, width: 6, height: 8, fill }));
  return key(steps, high, { width: colours.length * 6, before: low });
}

/** Fills the `.legend` of a card. */
export function showLegend(card: Element, ...keys: Child[]): void {
  const legend = card.querySelector(".legend");
  if (legend) refill(legend, ...keys);
}
