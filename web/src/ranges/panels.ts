// A panel for each range: its staircase over those of its members, all on the same axes.

import { greatest, range as upTo } from "d3";
import { caption, repaint } from "../common/axes";
import { button, element, find, listen, refill, segmented, shape } from "../common/dom";
import { fitted } from "../common/format";
import { key, showLegend } from "../common/legend";
import type { DataRange } from "../common/routes";
import { spotlight } from "./marks";
import { faintly, membersOf } from "./members";
import { coloursOf, nameOf, overlaid, overlayColour, SHADES, spanOf, standingOf, type Model } from "./model";
import { Plane } from "./plane";
import { addProbe } from "./probe";
import { sizeOf } from "./sizes";
import { url } from "./state";
import { canDrill, drill, toggleOverlay } from "./steps";

const card = find("#panels", HTMLElement);
const grid = find("#panels .grid", HTMLElement);
const [GAP, ACTIONS, NARROWEST, LOWEST] = [8, 26, 186, 180];
const FRAME = { top: 46, right: 14, bottom: 20, isTitled: false };
let scrolled = 0;
let waiting: { top: number; fill: () => void }[] = [];

/** The number of columns that gives the largest panels, and their size. */
function layout(count: number): { columns: number; width: number; height: number } {
  const [across, down] = [sizeOf(grid).width - 2 * GAP, sizeOf(grid).height - GAP];
  const options = upTo(1, Math.max(1, Math.floor((across + GAP) / (NARROWEST + GAP))) + 1).map((columns) => ({
    columns,
    width: Math.floor((across + GAP) / columns - GAP),
    height: Math.floor((down + GAP) / Math.ceil(count / columns) - GAP),
  }));
  const best = greatest(options, ({ width, height }) => Math.min(width, 1.2 * height));
  return { columns: 1, width: across, ...best, height: Math.max(LOWEST, best?.height ?? 0) };
}

function heading(model: Model, range: DataRange, width: number): SVGElement[] {
  const { fill, ink } = coloursOf(model, range);
  const rank = { x: 22, y: 22, dy: "0.35em", class: "rank", style: `fill: ${ink}` };
  return [
    shape("rect", { x: 8, y: 9, width: 28, height: 26, rx: 6, fill }),
    shape("text", rank, `#${range.rank}`),
    shape("text", { x: 43, y: 19, class: "span" }, fitted(spanOf(model, range), width - 46, 11, 600)),
    caption(fitted(standingOf(model, range), width - 46, 10), 43, 30),
  ];
}

function actions(model: Model, range: DataRange): HTMLElement[] {
  const chosen = overlaid(model).indexOf(range);
  const box = element("input", { type: "checkbox", checked: chosen >= 0, "data-key": "overlay" });
  box.style.accentColor = overlayColour(Math.max(0, chosen));
  listen(box, { change: () => toggleOverlay(model, range) });
  const deeper = { class: "quiet", disabled: !canDrill(model, range), "data-key": "drill" };
  return [element("label", { class: "row" }, box, "Overlay"), button("Drill in →", () => drill(model, range), deeper)];
}

/** Panels outlive a cut, so that what has not changed in them is not drawn again. */
function fill(panel: Element, plane: Plane, range: DataRange, width: number, height: number): void {
  const { model } = plane;
  const svg = panel.querySelector("svg") ?? panel.appendChild(shape("svg", { tabindex: 0, role: "application" }));
  const row = panel.querySelector("div") ?? panel.appendChild(element("div", { class: "row actions" }));
  const [members, { area, edge }] = [
    membersOf(model, range),
    plane.staircase(range.skyline, coloursOf(model, range).fill),
  ];
  svg.setAttribute("aria-label", `${nameOf(model, range)}. Arrow keys move between its points.`);
  Object.assign(svg.style, { width: `${width}px`, height: `${height}px` });
  repaint(svg, ...heading(model, range, width), ...plane.axes(), area, faintly(plane, members), edge);
  addProbe(svg, plane, [range.skyline], members);
  refill(row, ...actions(model, range));
}

/** Fills the panels that begin above `bottom`. The others wait until they are scrolled to, or saved. */
export function fillPanels(bottom: number): void {
  while (waiting[0] && waiting[0].top < bottom) waiting.shift()?.fill();
}

export function drawPanels(model: Model): void {
  const { order } = url.now;
  const orders = { position: "in order", rank: "by rank" };
  refill(
    find("#order", HTMLElement),
    segmented("Order", orders, order, (order) => url.set({ order })),
  );
  const [{ step }, [first, second]] = [model.members, model.subject.goals];
  const stairs = (stroke: string, width: number) => [
    shape("path", { d: "M1,1v5h5v4h6", fill: "none", stroke, "stroke-width": width }),
  ];
  showLegend(
    card,
    key(stairs(SHADES[6] ?? "", 2), "the range's skyline"),
    key(stairs("#aab0c0", 1), step === 1 ? "each value's skyline" : `the skylines of 1 value in ${step}`),
    element(
      "span",
      {},
      element("span", {}, `across: ${fitted(first.column, 130)} · up: ${fitted(second.column, 130)}`),
    ),
  );
  const ranges = order === "rank" ? model.cut.ranges.toSorted((a, b) => a.rank - b.rank) : model.cut.ranges;
  const { columns, width, height } = layout(ranges.length);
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
    return { top, fill: () => fill(panel, plane, range, inner.width, inner.height) };
  });
  fillPanels(bottom);
}

// Ahead of the scrolling, so that Tab always has somewhere to go.
function fillAhead(): void {
  scrolled = grid.scrollTop;
  fillPanels(scrolled + 2 * sizeOf(grid).height);
}

listen(grid, { scroll: fillAhead, focusin: fillAhead });
