// The scrolling list of groups. Only the lines in sight exist, and each keeps its controls while the numbers change.

import { horizontalAxis, repaint } from "../common/axes";
import { element, find, listen, refill, shape } from "../common/dom";
import { formatNumber } from "../common/format";
import { showLegend } from "../common/legend";
import type { Group } from "../common/routes";
import { facts, hideTooltip, showTooltip, type Spot } from "../common/tooltip";
import { Arrangement } from "./arrangement";
import { axisOf, headings, legendOf, lineOf } from "./bars";
import { Layouter } from "./layout";
import { estimateText, exactText, roundedText } from "./numbers";
import { drawOverview } from "./overview";
import { nameOf, type Progress } from "./progress";
import { setWeights, weightOf } from "./state";
import { Steering } from "./steering";

interface Line {
  item: HTMLElement;
  drawing: SVGSVGElement;
  steering: Steering;
}

export const scroller = find("#list .scroller", HTMLElement);
const card = find("#estimates", HTMLElement);
const list = find("#list ol", HTMLElement);
const [LOWEST, HIGHEST] = [30, 56];
/** Lines beyond each edge, so that Tab always has somewhere to go. */
const SPARE = 3;

export class GroupList {
  /** The group under the pointer or the keyboard. */
  pointed?: string;
  private spot?: Spot;
  private readonly lines = new Map<string, Line>();
  private readonly arrangement: Arrangement;
  private readonly layouter: Layouter;
  /** In the order in which they were last drawn. */
  groups: Group[] = [];

  constructor(
    readonly progress: Progress,
    private readonly redraw: () => void,
  ) {
    this.arrangement = new Arrangement(progress);
    this.layouter = new Layouter(progress);
    refill(list);
  }

  draw(extent: "in sight" | "whole" = "in sight"): void {
    const { progress } = this;
    const groups = this.arrangement.groups(list.matches(":hover, :has(:focus-visible)"));
    this.groups = groups;
    this.arrangement.showControls(groups);
    showLegend(card, ...legendOf(progress));
    const { clientWidth: width, clientHeight: sight, scrollTop } = scroller;
    const height = Math.max(LOWEST, Math.min(HIGHEST, Math.floor(sight / groups.length)));
    const layout = this.layouter.fit(width);
    const [top, bottom, axis] = [scrollTop / height, (scrollTop + sight) / height, axisOf(progress, groups, layout)];
    card.style.setProperty("--steering", `${layout.steering ?? 0}px`);
    card.dataset.steering = layout.steering === undefined ? "none" : layout.hasSlider ? "slider" : "buttons";
    const [first, end] =
      extent === "whole" ? [0, groups.length] : [Math.max(0, Math.floor(top) - SPARE), bottom + SPARE];
    list.style.minHeight = `${groups.length * height}px`;
    list.dataset.empty = groups.length > 0 ? "" : this.whyEmpty();
    repaint(find("#heading svg", SVGSVGElement), ...headings(progress, layout));
    repaint(
      find("#list > svg", SVGSVGElement),
      horizontalAxis(axis, 0, extent === "whole" ? list.clientHeight : sight),
    );
    drawOverview(progress, groups, axis, [top, bottom], (line) => (scroller.scrollTop = line * height - sight / 2));

    const shown = groups.slice(first, end);
    this.keepOnly(new Set(shown.map(({ id }) => id)));
    shown.forEach((group, at) => {
      const { item, drawing, steering } = this.lines.get(group.id) ?? this.add(group);
      if (list.children[at] !== item) list.insertBefore(item, list.children[at] ?? null);
      Object.assign(item.style, { top: `${(first + at) * height}px`, height: `${height}px` });
      repaint(drawing, ...lineOf(progress, group, axis, layout, height));
      steering.show(weightOf(group.id));
      steering.box.inert = progress.isFinishing || group.exact;
      if (group.id === this.pointed && this.spot) this.describe(group, this.spot);
    });
  }

  /** Calls `look` while every line is drawn. */
  unrolled(look: () => void): void {
    const { scrollTop } = scroller;
    card.classList.add("saving");
    this.draw("whole");
    look();
    card.classList.remove("saving");
    scroller.scrollTop = scrollTop;
    this.draw();
  }

  private whyEmpty(): string {
    if (this.progress.snapshot.groups.length > 0) return "No group has that in its name. Clear the search to see them.";
    if (this.progress.isOver) return "No row matches the query. Loosen its conditions.";
    if (this.progress.snapshot.selection?.candidates) return "No group is in the list so far.";
    return "No walk has found a group yet.";
  }

  private keepOnly(ids: Set<string>): void {
    for (const [id, { item }] of this.lines) {
      if (ids.has(id)) continue;
      item.remove();
      this.lines.delete(id);
    }
  }

  private add(group: Group): Line {
    const { id } = group;
    const steering = new Steering(nameOf(group), this.progress.highWeight, (weight, mode) =>
      setWeights([id], weight, mode),
    );
    const drawing = shape("svg", { class: "fill" });
    const item = element("li", { "aria-label": nameOf(group) }, drawing, steering.box);
    const point = (pointed?: string, spot?: Spot) => {
      [this.pointed, this.spot] = [pointed, spot];
      if (!spot) hideTooltip();
      this.redraw();
    };
    listen(item, {
      pointermove: (event) => point(id, steering.box.contains(event.target as Node) ? undefined : event),
      pointerleave: () => point(),
      focusin: () => point(id),
      focusout: () => point(),
    });
    const line = { item, drawing, steering };
    this.lines.set(id, line);
    return line;
  }

  private describe(group: Group, at: Spot): void {
    const [interval, truth] = [this.progress.intervalOf(group), this.progress.truthOf(group)];
    const ends = [interval.low, interval.high].flatMap((end) => (end === null ? [] : roundedText(end, interval)));
    const settled = this.progress.settled.get(group.id);
    const pairs: [string, string][] = [
      ["Estimate", estimateText(this.progress, group)],
      ["Interval", interval.known ? "it is exact" : ends.join(" to ") || "too few hits"],
      [this.progress.snapshot.shared_walks ? "Walks that it shares" : "Its walks", formatNumber(group.walks)],
      ["Hits", formatNumber(group.hits)],
      ["Within the target", settled === undefined ? "not yet" : `since walk ${formatNumber(settled)} of the run`],
    ];
    if (truth) pairs.unshift(["Exact", exactText(truth)]);
    showTooltip(at, facts(nameOf(group), pairs));
  }
}
