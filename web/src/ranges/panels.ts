// A panel for each range: its staircase over those of its members, all on the same axes.

import { greatest, max, range as upTo } from "d3";
import { caption, repaint } from "../common/axes";
import { button, element, find, isRepeat, listen, refill, segmented, shape } from "../common/dom";
import { fitted, Names, textWidth, wholeOnHover } from "../common/fitting";
import { key, remark, showLegend } from "../common/legend";
import type { DataRange } from "../common/routes";
import { spotlight } from "./marks";
import { faintly, membersOf } from "./members";
import { coloursOf, nameOf, overlaid, overlayColour, SHADES, spanOf, standingOf, titleOf, type Model } from "./model";
import { Plane } from "./plane";
import { addProbe } from "./probe";
import { sizeOf, type Size } from "./sizes";
import { url } from "./state";
import { canDrill, drill, toggleOverlay } from "./steps";

const card = find("#panels", HTMLElement);
const grid = find("#panels .grid", HTMLElement);
const [GAP, ACTIONS, NARROWEST, LOWEST] = [8, 26, 186, 180];
/** Left of a panel's title, and right of it. */
const TITLE_MARGINS = 50;
const FRAME = { top: 46, right: 14, bottom: 20, isTitled: false };
let scrolled = 0;
let waiting: { top: number; fill: () => void }[] = [];

/** The number of columns that gives the largest panels, and their size. */
function layout(titles: string[]): { columns: number; width: number; height: number } {
  const count = titles.length;
  const narrowest = Math.max(NARROWEST, (max(titles, (title) => textWidth(title, 11, 600)) ?? 0) + TITLE_MARGINS);
  const [across, down] = [sizeOf(grid).width - 2 * GAP, sizeOf(grid).height - GAP];
  const options = upTo(1, Math.max(1, Math.floor((across + GAP) / (narrowest + GAP))) + 1).map((columns) => ({
    columns,
    width: Math.floor((across + GAP) / columns - GAP),
    height: Math.floor((down + GAP) / Math.ceil(count / columns) - GAP),
  }));
  const best = greatest(options, ({ width, height }) => Math.min(width, 1.2 * height));
  return { columns: 1, width: across, ...best, height: Math.max(LOWEST, best?.height ?? 0) };
}

function heading(model: Model, range: DataRange, names: Names, width: number): SVGElement[] {
  const { fill, ink } = coloursOf(model.cut.ranges, range);
  const span = spanOf(model, range);
  const title = names.fit(span, width - 46, 11, 600);
  const rank = { x: 22, y: 22, dy: "0.35em", class: "rank", style: `fill: ${ink}` };
  return [
    shape("rect", { x: 8, y: 9, width: 28, height: 26, rx: 6, fill }),
    shape("text", rank, `#${range.rank}`),
    shape("g", {}, wholeOnHover(title, span), shape("text", { x: 43, y: 19, class: "span" }, title)),
    caption(fitted(standingOf(model, range), width - 46, 10), 43, 30),
  ];
}

function actions(model: Model, range: DataRange): HTMLElement[] {
  const chosen = overlaid(model).indexOf(range);
  const box = element("input", { type: "checkbox", checked: chosen >= 0, "data-key": "overlay" });
  box.style.accentColor = overlayColour(Math.max(0, chosen));
  listen(box, { change: () => toggleOverlay(model, range) });
  const deeper = { class: "quiet", disabled: !canDrill(model, range), "data-key": "drill" };
  return [
    element("label", { class: "row" }, box, "Overlay"),
    button("Drill in →", (event) => isRepeat(event) || drill(model, range), deeper),
  ];
}

/** Panels outlive a cut, so that what has not changed in them is not drawn again. */
function fill(panel: Element, plane: Plane, range: DataRange, names: Names, { width, height }: Size): void {
  const { model } = plane;
  const svg = panel.querySelector("svg") ?? panel.appendChild(shape("svg", { tabindex: 0, role: "application" }));
  const row = panel.querySelector("div") ?? panel.appendChild(element("div", { class: "row actions" }));
  const [members, { area, edge }] = [
    membersOf(model, range),
    plane.staircase(range, coloursOf(model.cut.ranges, range).fill),
  ];
  svg.setAttribute("aria-label", `${nameOf(model, range)}. Arrow keys move between its points.`);
  Object.assign(svg.style, { width: `${width}px`, height: `${height}px` });
  repaint(svg, ...heading(model, range, names, width), ...plane.axes(), area, faintly(plane, members), edge);
  addProbe(svg, plane, [range], members);
  refill(row, ...actions(model, range));
}

/** Fills the panels that begin above `bottom`. The others wait until they are scrolled to, or saved. */
export function fillPanels(bottom: number): void {
  while (waiting[0] && waiting[0].top < bottom) waiting.shift()?.fill();
}

export function shownInPanels({ cut }: Model): DataRange[] {
  return url.now.order === "rank" ? cut.ranges.toSorted((a, b) => a.rank - b.rank) : cut.ranges;
}

export function drawPanels(model: Model): void {
  const { order } = url.now;
  const orders = { position: "in order", rank: "by rank" };
  refill(
    find("#order", HTMLElement),
    segmented("Order", orders, order, (order) => url.set({ order })),
  );
  const { step } = model.members;
  const dots = [2, 4.5].map((r, at) => shape("circle", { cx: 2 + at * 9, cy: 6, r, fill: SHADES[6] }));
  const stairs = (stroke: string, width: number) => [
    shape("path", { d: "M1,1v5h5v4h6", fill: "none", stroke, "stroke-width": width }),
  ];
  showLegend(
    card,
    key(stairs(SHADES[6] ?? "", 2), "the range's skyline"),
    key(stairs("#aab0c0", 1), step === 1 ? "each value's skyline" : `the skylines of 1 value in ${step}`),
    key(dots, `on offer at one of its ${model.values.isBinned ? "bins" : "values"}, or at every one`, { width: 16 }),
    remark(`across: ${titleOf(model, 0)} · up: ${titleOf(model, 1)}`),
  );
  const ranges = shownInPanels(model);
  const titles = ranges.map((range) => spanOf(model, range));
  const [{ columns, width, height }, names] = [layout(titles), new Names(titles)];
  const [inner, bottom] = [{ width: width - 2, height: height - 2 - ACTIONS }, scrolled + sizeOf(grid).height];
  const plane = new Plane(model, inner.width, inner.height, FRAME);
  grid.style.gridTemplateColumns = `repeat(${columns}, ${width}px)`;
  grid.style.gridAutoRows = `${height}px`;
  while (grid.children.length > ranges.length) grid.lastElementChild?.remove();
  const panels = grid.querySelectorAll("article");
  waiting = ranges.map((range, at) => {
    const panel = panels[at] ?? grid.appendChild(element("article"));
    const top = Math.floor(at / columns) * (height + GAP);
    panel.ariaLabel = nameOf(model, range);
    panel.dataset.start = String(range.start);
    panel.onpointerenter = () => spotlight(range);
    panel.onpointerleave = () => spotlight(undefined);
    if (top >= bottom) panel.replaceChildren();
    return { top, fill: () => fill(panel, plane, range, names, inner) };
  });
  fillPanels(bottom);
}

// Ahead of the scrolling, so that Tab always has somewhere to go.
function fillAhead(): void {
  scrolled = grid.scrollTop;
  fillPanels(scrolled + 2 * sizeOf(grid).height);
}

listen(grid, { scroll: fillAhead, focusin: fillAhead });
