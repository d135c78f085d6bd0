// What glyphs and radar charts share: one direction per attribute, clockwise from the top.

import { max, pointRadial } from "d3";
import { element, shape } from "../common/dom";
import { textWidth, type Names } from "../common/fitting";
import type { Attribute, Position } from "./model";

type Spoke = [index: number, count: number];

export function angleOf(index: number, count: number): number {
  return (2 * Math.PI * index) / count;
}

export function along(index: number, count: number, distance: number): Position {
  return pointRadial(angleOf(index, count), distance);
}

export function translate(x: number, y: number): string {
  return `translate(${x},${y})`;
}

/** Words just outside `radius`, shortened to stay within `reach` of the centre on either side. */
export function rimLabel(
  [index, count]: Spoke,
  radius: number,
  reach: number,
  lines: string[],
  names: Names,
  size = 10,
) {
  const [x, y] = along(index, count, radius + 5);
  const side = Math.abs(x) < 1 ? 0 : Math.sign(x);
  const room = side === 0 ? Math.min(2 * reach, (radius + 5) * (count > 6 ? 10 / count : 3)) : reach - Math.abs(x);
  const top = y + size * 0.35 + (y / (radius + 5)) * size * 0.6 * lines.length - (lines.length - 1) * size * 0.6;
  const anchor = ["end", "middle", "start"][side + 1];
  return shape(
    "text",
    { class: "rim", "text-anchor": anchor, style: `font-size:${size}px` },
    ...lines.map((line, at) => shape("tspan", { x, y: top + at * size * 1.2 }, names.fit(line, room, size))),
  );
}

/** How far from its centre a pop-up chart's labels need to go. */
export function reachOf(radius: number, attributes: Attribute[]): number {
  return radius + 14 + Math.max(62, Math.min(128, max(attributes, ({ name }) => textWidth(name, 10)) ?? 0));
}

/** A pop-up's content: a title, a note, and a chart of this radius with two lines of labels round it. */
export function popup(title: string, note: string, radius: number, reach: number, marks: SVGElement[]): HTMLElement {
  const height = radius + 38;
  const viewBox = [-reach, -height, 2 * reach, 2 * height].join(" ");
  const chart = shape("svg", { width: 2 * reach, height: 2 * height, viewBox }, ...marks);
  const words = [element("strong", {}, title), element("p", { class: "muted" }, note)];
  return element("div", { class: "explained", style: `width:${2 * reach}px` }, ...words, chart);
}
