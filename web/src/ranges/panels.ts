// A panel for each range: its staircase over those of its members, all on the same axes.

import { greatest, groups, range as upTo } from "d3";
import { caption } from "../common/axes";
import { button, element, find, listen, refill, segmented, shape } from "../common/dom";
import { fitted } from "../common/format";
import { key, showLegend } from "../common/legend";
import { spotlight } from "./marks";
import {
  coloursOf,
  nameOf,
  overlaid,
  overlayColour,
  SHADES,
  spanOf,
  standingOf,
  type DataRange,
  type Model,
} from "./model";
import { Plane } from "./plane";
import { addProbe } from "./probe";
import { url } from "./state";
import { canDrill, drill, toggleOverlay } from "./steps";

const card = find("#panels", HTMLElement);
const grid = find("#panels .grid", HTMLElement);
const [GAP, ACTIONS, NARROWEST, LOWEST] = [8, 26, 186, 180];
const FRAME = { top: 46, right: 14, bottom: 20, isTitled: false };
const MEMBER = { fill: "none", stroke: "#5d6479", "stroke-width": 0.8 };
/** Overlaps darken between paths but not within one, and a path for each member is slow to draw. */
const LAYERS = 12;

/** The number of columns that gives the largest panels, and their size. */
function layout(count: number): { columns: number; width: number; height: number } {
  const [across, down] = [grid.clientWidth - 2 * GAP, grid.clientHeight - GAP];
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

function actions(model: Model, range: DataRange): HTMLElement {
  const chosen = overlaid(model).indexOf(range);
  const box = element("input", { type: "checkbox", checked: chosen >= 0, "data-key": `overlay ${range.start}` });
  box.style.accentColor = overlayColour(Math.max(0, chosen));
  listen(box, { change: () => toggleOverlay(model, range) });
  const deeper = { class: "quiet", disabled: !canDrill(model, range), "data-key": `drill ${range.start}` };
  return element(
    "div",
    { class: "row actions" },
    element("label", { class: "row" }, box, "Overlay"),
    button("Drill in →", () => drill(model, range), deeper),
  );
}

function panel(plane: Plane, range: DataRange, width: number, height: number): HTMLElement {
  const { model } = plane;
  const own = model.members.members.filter(({ position }) => position >= range.start && position < range.end);
  const members = own.map(({ skyline }) => skyline);
  const opacity = Math.max(0.06, 0.6 / Math.sqrt(Math.max(1, members.length)));
  const faint = groups(members, (_, at) => at % LAYERS).map(([, layer]) =>
    shape("path", { d: layer.map((skyline) => plane.steps(skyline)).join("") }),
  );
  const { area, edge } = plane.staircase(range.skyline, coloursOf(model, range).fill);
  const name = nameOf(model, range);
  const access = { tabindex: 0, role: "application", "aria-label": `${name}. Arrow keys move between its points.` };
  const svg = shape(
    "svg",
    { width, height, ...access },
    ...heading(model, range, width),
    ...plane.axes(),
    area,
    shape("g", { class: "members", ...MEMBER, "stroke-opacity": opacity }, ...faint),
    edge,
  );
  addProbe(svg, plane, [range.skyline], members);
  const box = element("article", { "data-start": range.start, "aria-label": name }, svg, actions(model, range));
  return listen(box, { pointerenter: () => spotlight(range), pointerleave: () => spotlight(undefined) });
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
  const [inner, scrolled] = [{ width: width - 2, height: height - 2 - ACTIONS }, grid.scrollTop];
  const plane = new Plane(model, inner.width, inner.height, FRAME);
  grid.style.gridTemplateColumns = `repeat(${columns}, ${width}px)`;
  grid.style.gridAutoRows = `${height}px`;
  refill(grid, ...ranges.map((range) => panel(plane, range, inner.width, inner.height)));
  grid.scrollTop = scrolled;
}
