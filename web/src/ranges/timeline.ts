// The ranges side by side, under the area that each value and each range covers.

import { extent, scaleLinear } from "d3";
import { caption, marginOf, repaint, verticalAxis, type Scale } from "../common/axes";
import { button, element, find, isRepeat, listen, refill, shape } from "../common/dom";
import { textWidth } from "../common/fitting";
import { formatNumber } from "../common/format";
import { key, ramp, showLegend, swatch } from "../common/legend";
import type { DataRange } from "../common/routes";
import { facts, hideTooltip, showTooltip, type Spot } from "../common/tooltip";
import { coloursOf, nameOf, overlaid, overlayColour, SHADES, type Model } from "./model";
import { outline, spotlight } from "./marks";
import { sizeOf } from "./sizes";
import { url } from "./state";
import { climb, drill, toggleOverlay } from "./steps";

const card = find("#timeline", HTMLElement);
const svg = find("#timeline .body svg", SVGSVGElement);
const [RIGHT, BAND, TICKS] = [14, 24, 22];
const [PROFILE, LOSS] = ["#5d6479", "#dfe3ee"];

function describe(model: Model, range: DataRange, at: Spot | Element): void {
  const pairs = [
    [model.values.isBinned ? "Bins" : "Values", formatNumber(range.end - range.start)],
    ["Interestingness", formatNumber(range.interestingness)],
    ["Loss", formatNumber(range.loss)],
  ] as const;
  const advice = element("p", { class: "hint" }, "Click or Enter drills in. Shift-click or Space overlays.");
  showTooltip(at, facts(nameOf(model, range), [...pairs]), advice);
  spotlight(range);
}

function leave(): void {
  hideTooltip();
  spotlight(undefined);
}

function block(model: Model, range: DataRange, x: Scale, y: Scale, top: number): SVGElement {
  const [left, width, { fill, ink }] = [
    x(range.start),
    x(range.end) - x(range.start),
    coloursOf(model.cut.ranges, range),
  ];
  const [name, chosen] = [nameOf(model, range), overlaid(model).indexOf(range)];
  const label = [name, `#${range.rank}`, String(range.rank)].find((text) => textWidth(text, 11, 600) + 6 < width);
  const [level, gap] = [y(range.interestingness), Math.min(1, width / 4)];
  const [profile, inner] = [
    outline(model.domain.areas, range.start, range.end, x, y),
    { x: left + gap, width: width - 2 * gap },
  ];
  const group = shape(
    "g",
    { class: "block", "data-start": range.start, "data-key": `block ${range.start}`, tabindex: 0, role: "button" },
    shape("rect", { class: "backdrop", x: left, width, height: top + BAND, fill: "#fff", "fill-opacity": 0 }),
    shape("path", { d: `${profile}V${level}H${left}Z`, fill: LOSS, "fill-opacity": 0.7 }),
    shape("path", { d: profile, fill: "none", stroke: PROFILE, "stroke-width": 0.8, "stroke-linejoin": "round" }),
    shape("path", { d: `M${left},${level}h${width}`, stroke: fill, "stroke-width": 3 }),
    shape("rect", { ...inner, y: top, height: BAND, rx: 4, fill }),
    chosen >= 0 && shape("rect", { ...inner, y: top + BAND + 2, height: 3, rx: 1.5, fill: overlayColour(chosen) }),
    label && shape("text", { x: left + width / 2, y: top + BAND / 2, dy: "0.35em", style: `fill: ${ink}` }, label),
  );
  group.setAttribute("aria-label", name);
  const act = (overlays: boolean) => {
    leave();
    (overlays ? toggleOverlay : drill)(model, range);
  };
  return listen(group, {
    pointermove: (event) => describe(model, range, event),
    focus: () => group.matches(":focus-visible") && describe(model, range, group),
    pointerleave: leave,
    blur: leave,
    click: (event) => isRepeat(event) || act(event.shiftKey),
    keydown: (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      if (!isRepeat(event)) act(event.key === " ");
    },
  });
}

/** The last value, and the first of each range that has room. */
function boundaries({ cut, values, window }: Model, x: Scale, y: number): SVGElement[] {
  const last = values.label(values.last(window[1] - 1));
  const limit = x(window[1]) - textWidth(last, 10) - 8;
  let reached = -Infinity;
  const firsts = cut.ranges.flatMap(({ start }) => {
    const label = values.label(values.at(start));
    if (x(start) < reached || x(start) + textWidth(label, 10) > limit) return [];
    reached = x(start) + textWidth(label, 10) + 12;
    return [shape("path", { d: `M${x(start)},${y - 8}v13`, stroke: "#aab0c0" }), caption(label, x(start) + 3, y)];
  });
  return [...firsts, caption(last, x(window[1]), y, "end")];
}

function showTrail({ values, window }: Model): void {
  const { trail } = url.now;
  const crumbs = trail.flatMap(({ from, to }, depth) => {
    const own = (from || to) && values.between(from, to);
    const label = own ? values.span(own) : "All";
    return [button(label, () => climb(depth), { class: "quiet wrapped" }), element("span", { class: "muted" }, "›")];
  });
  const back =
    trail.length > 0 &&
    button("← Back", (event) => isRepeat(event) || climb(trail.length - 1), { id: "back", "data-key": "back" });
  const here = element("span", { "aria-current": "location", class: "wrapped" }, values.span(window));
  refill(find("#trail", HTMLElement), back, ...crumbs, here);
}

export function drawTimeline(model: Model): void {
  const { cut, domain, window } = model;
  showTrail(model);
  showLegend(
    card,
    ramp("Less interesting", SHADES, "more"),
    key([shape("path", { d: "M0,6h12", stroke: SHADES[6], "stroke-width": 3 })], "area that a range's skyline covers"),
    key([shape("path", { d: "M0,9l4,-6l4,5l4,-4", stroke: PROFILE, fill: "none" })], "area that each value covers"),
    swatch(LOSS, "loss"),
    overlaid(model).length > 0 &&
      key([shape("path", { d: "M0,10h12", stroke: overlayColour(0), "stroke-width": 3 })], "overlaid"),
  );
  const [width, top] = [sizeOf(svg).width, sizeOf(svg).height - BAND - TICKS];
  const areas = [...domain.areas.slice(...window), ...cut.ranges.map((range) => range.interestingness)];
  const [least = 0, most = 0] = extent(areas);
  const y = scaleLinear([least, most], [top - 6, 6]);
  const left = Math.max(58, marginOf({ scale: y, title: "area" }));
  const x = scaleLinear(window, [left, width - RIGHT]);
  const axis = verticalAxis({ scale: y, title: "area" }, left, width - RIGHT);
  repaint(find("#scales", SVGElement), axis, ...boundaries(model, x, top + BAND + 14));
  refill(find("#blocks", SVGElement), ...cut.ranges.map((range) => block(model, range, x, y, top)));
}
