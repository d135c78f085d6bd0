// One group's line of the chart: its name, weight, bar, interval and numbers.

import { extent, range, scaleLinear, scaleLog } from "d3";
import { caption, type Axis } from "../common/axes";
import { shape } from "../common/dom";
import { fitted, wholeOnHover } from "../common/fitting";
import { formatNumber } from "../common/format";
import { key, ramp, remark } from "../common/legend";
import type { Group } from "../common/routes";
import { NAME_LEFT, type Layout } from "./layout";
import { errorText, estimateText, exactText, ranksText, walksText } from "./numbers";
import { nameOf, percent, type Progress } from "./progress";
import { url, weightOf } from "./state";

export const [ACCENT, INK, GREY, TRUTH] = ["#4f46e5", "#171a2b", "#8b92a7", "#e69f00"];
const MAY_LEAVE = "↓";
const WEIGHT_LENGTH = 64;
const opacityOf = scaleLog([0.5, 0.02], [0.16, 1]).clamp(true);

export function canBeLog(progress: Progress): boolean {
  return progress.snapshot.groups.every((group) => (progress.intervalOf(group).estimate ?? 1) > 0);
}

/** It leaves out the widest intervals, which would flatten every bar. */
export function axisOf(progress: Progress, groups: Group[], { bar }: Layout): Axis {
  const values = groups.flatMap((group) => {
    const { estimate, low, high, relative_error } = progress.intervalOf(group);
    const ends = (relative_error ?? 1) <= 0.5 ? [low, high] : [];
    return [estimate, progress.bestOf(group), ...ends].map((value) => value ?? NaN);
  });
  const [least, most] = extent(values);
  if (least === undefined) return { scale: scaleLinear([0, 1], bar), ticks: [] };
  if (url.now.scale === "linear" || !canBeLog(progress) || least <= 0) {
    const domain = [Math.min(0, least * 1.02), Math.max(0, most * 1.02) || Number(least === 0)];
    return { scale: scaleLinear(domain, bar).nice().clamp(true) };
  }
  const [low, high] = [Math.floor(Math.log10(least / 1.5)), Math.ceil(3 * Math.log10(most * 1.2)) / 3];
  const powers = range(low, Math.floor(high) + 1).map((power) => Number(`1e${power}`));
  const ticks = powers.length > 1 ? powers : [1, 2, 5].map((times) => Number(`${times}e${low}`));
  return { scale: scaleLog([10 ** low, 10 ** high], bar).clamp(true), ticks: ticks.filter((it) => it <= 10 ** high) };
}

/** Its head is above the bar, so that it does not hide a narrow interval. */
function pin(x: number, top: number, bottom: number): SVGElement {
  const d = `M${x},${bottom}V${top}l-3,-4h6l-3,4`;
  return shape("path", {
    class: "truth",
    d,
    fill: TRUTH,
    stroke: TRUTH,
    "stroke-width": 2,
    "stroke-linejoin": "round",
  });
}

/** An end that one of the `edges` cuts off gets no cap. */
function whiskers(from: number, to: number, y: number, edges: number[] = []): SVGElement {
  const caps = [from, to].filter((x) => !edges.includes(x)).map((x) => `M${x},${y - 4}v8`);
  const d = `M${from},${y}H${to}${caps.join("")}`;
  return shape("path", { class: "interval", d, fill: "none", stroke: INK, "stroke-width": 1.3 });
}

function weightMark(x: number, y: number, length: number, share: number): SVGElement[] {
  const bar = (width: number, fill: string) => shape("rect", { x, y, width, height: 3, rx: 1.5, fill });
  return [bar(length, "#e2e5ed"), shape("g", { class: "weight" }, bar(length * Math.min(1, share), INK))];
}

export function headings(progress: Progress, { nameWidth, bar, ends }: Layout): SVGElement[] {
  const { key, aggregates } = progress.snapshot.columns;
  return [
    caption(fitted(key.join(", "), nameWidth, 10), NAME_LEFT, 13),
    caption(fitted(aggregates[progress.aggregate] ?? "", (ends.estimate ?? 0) - bar[0] - 130, 10), bar[0] + 70, 13),
    ...Object.entries(ends).flatMap(([name, x]) => (x === undefined ? [] : caption(name, x, 13, "end"))),
  ];
}

function label(progress: Progress, group: Group, { names, nameWidth }: Layout, y: number): SVGElement[] {
  const [whole, weight, sign] = [nameOf(group), weightOf(group.id), group.may_leave ? `${MAY_LEAVE} ` : ""];
  const name = names.fit(whole, nameWidth - (sign ? 14 : 0), 12, 500);
  const text = shape("text", { class: "name", x: NAME_LEFT, y: y + 1 }, sign + name);
  return [
    shape("g", {}, wholeOnHover(name, whole), text),
    ...weightMark(NAME_LEFT, y + 6, WEIGHT_LENGTH, weight / progress.highWeight),
    caption(`${formatNumber(weight)}×`, NAME_LEFT + WEIGHT_LENGTH + 5, y + 8),
    caption(progress.snapshot.selection ? ranksText(group) : "", NAME_LEFT + WEIGHT_LENGTH + 34, y + 8),
  ];
}

export function lineOf(
  progress: Progress,
  group: Group,
  { scale }: Axis,
  layout: Layout,
  height: number,
): SVGElement[] {
  const [{ estimate, low, high, relative_error }, truth] = [progress.intervalOf(group), progress.truthOf(group)];
  const [y, thickness] = [height / 2, height * 0.56];
  const number = (name: keyof Layout["ends"], text: string, colour = INK) => {
    const look = { class: `number ${name}`, x: layout.ends[name], y, dy: "0.35em", style: `fill: ${colour}` };
    return look.x === undefined ? [] : [shape("text", look, fitted(text, 220, 12))];
  };
  const marks = [
    ...label(progress, group, layout, y),
    ...number("estimate", estimateText(progress, group), truth ? "#5d6479" : INK),
    ...number("error", errorText(progress, group), progress.settled.has(group.id) ? "#067647" : INK),
    ...number("walks", walksText(progress, group), "#5d6479"),
  ];
  if (estimate !== null) {
    const [x = 0, end = 0] = extent([scale(0), scale(estimate)]);
    const opacity = opacityOf(group.exact ? 0 : (relative_error ?? Infinity));
    const look = { class: "bar", rx: 3, fill: weightOf(group.id) > 0 ? ACCENT : GREY, "fill-opacity": opacity };
    marks.push(shape("rect", { x, y: y - thickness / 2, width: Math.max(1, end - x), height: thickness, ...look }));
  }
  if (low !== null && high !== null && !group.exact) marks.push(whiskers(scale(low), scale(high), y, scale.range()));
  if (truth) {
    const isMissed = progress.holdsTruth(group) === false;
    marks.push(
      ...number("truth", `${isMissed ? "✗ " : ""}${exactText(truth)}`, isMissed ? "#b42318" : INK),
      ...(truth.estimate === null ? [] : [pin(scale(truth.estimate), y - thickness / 2, y + thickness / 2)]),
    );
  }
  return marks;
}

export function legendOf({ truth, snapshot, target }: Progress): (HTMLElement | undefined)[] {
  if (snapshot.stopped === "exact")
    return [remark(snapshot.groups.length > 0 ? "Every value is exact" : "No row qualifies")];
  const shades = [0.5, 0.3, 0.17, 0.1, 0.06, 0.035, 0.02].map((error) => `rgba(79,70,229,${opacityOf(error)})`);
  const isBorderOpen = snapshot.selection && !truth;
  return [
    ramp("Relative error 50%", shades, "2%"),
    key([whiskers(1, 19, 6)], `${percent.format(target.confidence)} interval`, { width: 20 }),
    key(weightMark(0, 5, 20, 0.5), "weight, from Off to High", { width: 20 }),
    target.error > 0
      ? key([shape("text", { y: 10, style: "fill: #067647" }, "✓")], `within ±${percent.format(target.error)}`)
      : undefined,
    isBorderOpen ? key([shape("text", { y: 10 }, MAY_LEAVE)], "may leave the list") : undefined,
    isBorderOpen && snapshot.ordered ? remark("# the ranks that it may have") : undefined,
    snapshot.shared_walks ? remark("Groups share walks: one that is Off may be met on the way to another") : undefined,
    truth && key([pin(6, 5, 12)], "the exact answer"),
    truth && key([shape("text", { y: 10, style: "fill: #b42318" }, "✗")], "outside its interval"),
  ];
}
