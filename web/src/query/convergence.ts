// The groups' relative errors against the walks made.

import { extent, line, max, median, scaleLinear, scaleLog } from "d3";
import { caption, horizontalAxis, repaint, verticalAxis } from "../common/axes";
import { find, shape } from "../common/dom";
import { fitted } from "../common/fitting";
import { key, showLegend } from "../common/legend";
import { ACCENT, INK, TRUTH } from "./bars";
import { nameOf, percent, type Moment, type Progress } from "./progress";
import { url, weightOf } from "./state";

const card = find("#convergence", HTMLElement);
const svg = find("#convergence .body svg", SVGSVGElement);
/** With more groups than this, their median stands for them. */
const MOST_LINES = 24;
const TICKS = [10, 1, 0.1, 0.01, 0.001, 0.0001, 0.00001, 0.000001];
const LOOKS = {
  group: { stroke: "#aab0c0", "stroke-width": 1 },
  raised: { stroke: TRUTH, "stroke-width": 1.6 },
  worst: { stroke: ACCENT, "stroke-width": 2 },
  pointed: { stroke: INK, "stroke-width": 2 },
  target: { stroke: "#067647", "stroke-width": 1.2, "stroke-dasharray": "4 3" },
};

/** A round end makes a dot of a line that has one moment. */
const ROUNDED = { "stroke-linejoin": "round", "stroke-linecap": "round" };

type Series = [look: keyof typeof LOOKS, errors: number[]];

function seriesOf({ history, snapshot, aggregate }: Progress, pointed: string | undefined): Series[] {
  const errorAt = (moment: Moment, id: string) => moment.errors.get(id)?.[aggregate] ?? Infinity;
  const own = (id: string) => history.map((moment) => errorAt(moment, id));
  const ids = snapshot.groups.map(({ id }) => id);
  const [sampled, raised] = [ids.filter((id) => weightOf(id) > 0), ids.filter((id) => weightOf(id) > url.now.others)];
  // A long list's median is taken from evenly spaced groups, since this runs for every slice.
  const spaced = sampled.filter((_, at) => at % Math.ceil(sampled.length / 200) === 0);
  const middle = () => history.map((moment) => median(spaced, (id) => errorAt(moment, id)) ?? NaN);
  const faint = ids.length <= MOST_LINES ? ids.map(own) : [middle()];
  return [
    ...faint.map((errors): Series => ["group", errors]),
    ["worst", history.map((moment) => max(sampled, (id) => errorAt(moment, id)) ?? NaN)],
    ...raised.slice(0, MOST_LINES).map((id): Series => ["raised", own(id)]),
    ...(pointed ? [["pointed", own(pointed)] satisfies Series] : []),
  ];
}

function showKeys(progress: Progress, series: Series[], pointed: string | undefined): void {
  const { groups } = progress.snapshot;
  const sample = (look: keyof typeof LOOKS, label: string) =>
    key([shape("path", { d: "M0,6h12", ...LOOKS[look] })], label);
  const group = groups.find(({ id }) => id === pointed);
  showLegend(
    card,
    sample("worst", "worst"),
    sample("group", groups.length <= MOST_LINES ? "each group" : "median"),
    series.some(([look]) => look === "raised") && sample("raised", "raised"),
    progress.target.error > 0 && sample("target", "target"),
    group && sample("pointed", fitted(nameOf(group), 80)),
  );
}

export function drawConvergence(progress: Progress | undefined, pointed: string | undefined): void {
  const [width, height] = [svg.clientWidth, svg.clientHeight];
  const series = progress ? seriesOf(progress, pointed) : [];
  const isDrawn = (error: number) => error > 0 && error < Infinity;
  const [least, most] = extent(series.flatMap(([, errors]) => errors.filter(isDrawn)));
  if (!progress || least === undefined) {
    const isExact = progress?.snapshot.stopped === "exact";
    const advice = progress?.snapshot.exact_because ? "" : " Choose swj to watch it being estimated.";
    const why = isExact ? `The answer is exact.${advice}` : "No intervals yet.";
    repaint(svg, caption(why, width / 2, height / 2 - 10, "middle"));
    showLegend(card);
    return;
  }
  showKeys(progress, series, pointed);
  const [left, right, top, bottom, target] = [58, width - 18, 6, height - 34, progress.target.error || least];
  const x = scaleLinear([0, progress.snapshot.walks], [left, right]).nice(4);
  const [low, high] = [Math.max(Math.min(least, target), target / 20) / 1.3, Math.max(Math.min(most, 2), target) * 1.3];
  const y = scaleLog([low, high], [bottom, top]).clamp(true);
  const steps = high / low > 200 ? [1] : high / low > 6 ? [1, 0.5, 0.2] : [1, 0.8, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15];
  const ticks = TICKS.flatMap((tick) => steps.map((step) => tick * step));
  const path = line<number>((_, at) => x(progress.history[at]?.walks ?? 0), y).defined(isDrawn);
  const errors = { scale: y, title: "relative error", format: (tick: number) => percent.format(tick) };
  repaint(
    svg,
    horizontalAxis({ scale: x, title: "walks" }, top, bottom),
    verticalAxis({ ...errors, ticks: ticks.filter((tick) => tick >= low && tick <= high) }, left, right),
    shape("path", { d: progress.target.error > 0 ? `M${left},${y(target)}H${right}` : "", ...LOOKS.target }),
    ...series.map(([look, errors]) =>
      shape("path", { class: look, d: path(errors) ?? "", fill: "none", ...ROUNDED, ...LOOKS[look] }),
    ),
  );
}
