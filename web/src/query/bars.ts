// One group's line of the chart: its name, weight, bar, interval and numbers.

import { extent, range, scaleLinear, scaleLog } from "d3";
import { caption, type Axis } from "../common/axes";
import { shape } from "../common/dom";
import { fitted, formatNumber } from "../common/format";
import { key, ramp } from "../common/legend";
import type { Group } from "../common/routes";
import { nameOf, percent, type Progress } from "./progress";
import { url, weightOf } from "./state";

export const [ACCENT, INK, GREY, TRUTH] = ["#4f46e5", "#171a2b", "#8b92a7", "#e69f00"];
/** In pixels from the left. The stylesheet puts the controls between the name and the bar. */
const [NAME, NAME_WIDTH, BAR] = [12, 140, 378];
const MAY_LEAVE = "↓";
const opacityOf = scaleLog([0.5, 0.02], [0.16, 1]).clamp(true);

/** Where the columns of numbers end. */
function columnsOf({ truth }: Progress, width: number) {
  const [walks, error] = [width - 14, width - 76];
  return { walks, error, truth: error - 72, estimate: error - (truth ? 160 : 72) };
}

export function canBeLog(progress: Progress): boolean {
  return progress.snapshot.groups.every((group) => (progress.intervalOf(group).estimate ?? 1) > 0);
}

/** It leaves out the widest intervals, which would flatten every bar. */
export function axisOf(progress: Progress, groups: Group[], width: number): Axis {
  const values = groups.flatMap((group) => {
    const { estimate, low, high, relative_error } = progress.intervalOf(group);
    const ends = (relative_error ?? 1) <= 0.5 ? [low, high] : [];
    return [estimate, progress.truthOf(group), ...ends].map((value) => value ?? NaN);
  });
  const [[least = 1, most = 1], room] = [extent(values), [BAR, columnsOf(progress, width).estimate - 92]];
  if (url.now.scale === "linear" || !canBeLog(progress) || least <= 0) {
    const domain = [Math.min(0, least * 1.02), Math.max(0, most * 1.02) || Number(least === 0)];
    return { scale: scaleLinear(domain, room).nice().clamp(true) };
  }
  const [low, high] = [Math.floor(Math.log10(least / 1.5)), Math.ceil(3 * Math.log10(most * 1.2)) / 3];
  const ticks = range(low, Math.floor(high) + 1).map((power) => Number(`1e${power}`));
  return { scale: scaleLog([10 ** low, 10 ** high], room).clamp(true), ticks };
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

export function headings(progress: Progress, width: number): SVGElement[] {
  const [{ key, aggregates }, ends] = [progress.snapshot.columns, columnsOf(progress, width)];
  return [
    caption(fitted(key.join(", "), NAME_WIDTH - 30, 10), NAME, 13),
    caption(fitted(aggregates[progress.aggregate] ?? "", ends.estimate - BAR - 60, 10), BAR, 13),
    caption("estimate", ends.estimate, 13, "end"),
    caption(progress.truth ? "truth" : "", ends.truth, 13, "end"),
    caption("error", ends.error, 13, "end"),
    caption("walks", ends.walks, 13, "end"),
  ];
}

/** With no more digits than its error leaves a meaning. */
function estimateText(progress: Progress, group: Group): string {
  const { estimate, relative_error, text } = progress.intervalOf(group);
  if (text !== null) return fitted(text, 220, 12);
  if (group.aggregates.length === 0) return "";
  if (estimate === null) return group.exact ? "NULL" : "no hit yet";
  if (group.exact) return formatNumber(estimate);
  const digits = Math.min(15, Math.max(2, Math.ceil(2 - Math.log10(relative_error ?? 1))));
  return formatNumber(Number(estimate.toPrecision(digits)));
}

function errorText(progress: Progress, group: Group): string {
  const { relative_error: error, known } = progress.intervalOf(group);
  if (group.exact || known) return "exact";
  if (error === null) return "–";
  const size = error > 9.99 ? ">999%" : error < 1e-4 ? "<0.01%" : `±${percent.format(error)}`;
  return progress.settled.has(group.id) ? `✓ ${size}` : size;
}

export function lineOf(progress: Progress, group: Group, { scale }: Axis, width: number, height: number): SVGElement[] {
  const [{ estimate, low, high, relative_error }, truth] = [progress.intervalOf(group), progress.truthOf(group)];
  const [ends, weight, y, thickness] = [columnsOf(progress, width), weightOf(group.id), height / 2, height * 0.56];
  const number = (name: keyof typeof ends, text: string, colour = INK) =>
    shape("text", { class: `number ${name}`, x: ends[name], y, dy: "0.35em", style: `fill: ${colour}` }, text);
  const marks = [
    shape(
      "text",
      { class: "name", x: NAME, y: y + 1 },
      fitted(`${group.may_leave ? `${MAY_LEAVE} ` : ""}${nameOf(group)}`, NAME_WIDTH, 12, 500),
    ),
    ...weightMark(NAME, y + 6, NAME_WIDTH - 40, weight / progress.highWeight),
    caption(`${formatNumber(weight)}×`, NAME + NAME_WIDTH - 35, y + 8),
    number("estimate", estimateText(progress, group)),
    number("error", errorText(progress, group), progress.settled.has(group.id) ? "#067647" : INK),
    number("walks", formatNumber(group.walks), "#5d6479"),
  ];
  if (estimate !== null) {
    const [x = 0, end = 0] = extent([scale(0), scale(estimate)]);
    const opacity = opacityOf(group.exact ? 0 : (relative_error ?? Infinity));
    const look = { class: "bar", rx: 3, fill: weight > 0 ? ACCENT : GREY, "fill-opacity": opacity };
    marks.push(shape("rect", { x, y: y - thickness / 2, width: Math.max(1, end - x), height: thickness, ...look }));
  }
  if (low !== null && high !== null && !group.exact) marks.push(whiskers(scale(low), scale(high), y, scale.range()));
  if (truth !== undefined) {
    const isMissed = progress.holdsTruth(group) === false;
    const text = `${isMissed ? "✗ " : ""}${truth === null ? "none" : formatNumber(truth)}`;
    marks.push(
      number("truth", text, isMissed ? "#b42318" : INK),
      ...(truth === null ? [] : [pin(scale(truth), y - thickness / 2, y + thickness / 2)]),
    );
  }
  return marks;
}

export function legendOf({ truth, snapshot }: Progress): (HTMLElement | undefined)[] {
  const shades = [0.5, 0.3, 0.17, 0.1, 0.06, 0.035, 0.02].map((error) => `rgba(79,70,229,${opacityOf(error)})`);
  return [
    ramp("Relative error 50%", shades, "2%"),
    key([whiskers(1, 19, 6)], `${percent.format(url.now.confidence)} interval`, { width: 20 }),
    key(weightMark(0, 5, 20, 0.5), "weight, from Off to High", { width: 20 }),
    key([shape("text", { y: 10, style: "fill: #067647" }, "✓")], "within the target"),
    snapshot.selection && !truth ? key([shape("text", { y: 10 }, MAY_LEAVE)], "may leave the list") : undefined,
    truth && key([pin(6, 5, 12)], "the exact answer"),
    truth && key([shape("text", { y: 10, style: "fill: #b42318" }, "✗")], "outside its interval"),
  ];
}
