// Every group's ranges as a strip, on one axis. A click on one shows that group in the views.

import { extent, greatest, sum } from "d3";
import { Latest, post } from "../common/api";
import { button, element, refill, shape } from "../common/dom";
import { showFailure } from "../common/messages";
import type { BriefRange, GroupCut } from "../common/routes";
import { same } from "../common/url";
import { coloursOf, type Model } from "./model";
import { url } from "./state";
import { Values } from "./values";

export const laneList = element("div", { id: "lanes", role: "group", "aria-label": "Groups", hidden: true });

type Stretch = [start: number, end: number];

/** A range reaches to where the next begins, so that a strip has no gaps. Text is spaced evenly. */
function stretchesOf({ values }: Model, ranges: BriefRange[]): Stretch[] {
  const before = (at: number) => sum(ranges.slice(0, at), (range) => range.values) / sum(ranges, (it) => it.values);
  return ranges.map(({ first, last, until }, at) => {
    const [start, end] = [values.place(first), values.place(ranges[at + 1]?.first ?? until ?? last)];
    return Number.isNaN(start) ? [before(at), before(at + 1)] : [start, end];
  });
}

function spanOf({ column }: Model, { first, last, until }: BriefRange): string {
  return new Values([first, last], until === null ? null : [until, until], column).span([0, 2]);
}

function lane(model: Model, { key, ranges }: GroupCut, [least, most]: Stretch): HTMLElement {
  const share = (length: number) => `${(98 * length) / (most - least || 1)}%`;
  const blocks = stretchesOf(model, ranges).flatMap(([start, end], at) => {
    const range = ranges[at];
    if (!range) return [];
    const width = at === ranges.length - 1 ? share(end - start + (most - least || 1) / 49) : share(end - start);
    const look = { x: share(start - least), width, height: 10, fill: coloursOf(ranges, range).fill, stroke: "#fff" };
    return shape("rect", look, shape("title", {}, `#${range.rank} · ${spanOf(model, range)}`));
  });
  const [name, best] = [key.map((value) => value || "(empty)").join(", "), greatest(ranges, ({ rank }) => -rank)];
  const made = button(element("b", {}, name), () => url.set({ group: key[0] ?? null }), {
    class: "quiet wrapped",
    "aria-pressed": same(key, model.domain.group),
    "data-key": `lane ${name}`,
  });
  made.append(best ? ` best: ${spanOf(model, best)}` : "", shape("svg", { height: 10 }, ...blocks));
  return made;
}

export class Lanes {
  private readonly work = new Latest();
  private asked?: unknown;
  private groups: GroupCut[] = [];
  private model?: Model;

  follow(model: Model | undefined): void {
    this.model = model;
    // An empty window of one group must leave the way to the others.
    if (!model && url.now.groupBy && this.groups.length > 0) laneList.ariaBusy = "true";
    else laneList.hidden = !model?.subject.group_by.length;
    if (!model || laneList.hidden) return;
    const request = { subject: { ...model.subject, group: null }, b: url.now.b };
    if (same(request, this.asked)) {
      this.draw();
      return;
    }
    this.asked = request;
    this.groups = [];
    laneList.ariaBusy = "true";
    this.work.run(
      async (signal) => {
        this.groups = (await post("ranges/groups", request, signal)).groups;
        this.draw();
      },
      (message) => {
        this.asked = undefined;
        showFailure(`The groups are not drawn: ${message}`);
      },
    );
  }

  private draw(): void {
    const { model, groups } = this;
    if (!model || groups.length === 0) return;
    const [least = 0, most = 1] = extent(groups.flatMap(({ ranges }) => stretchesOf(model, ranges).flat()));
    const { scrollTop } = laneList;
    refill(laneList, ...groups.map((group) => lane(model, group, [least, most])));
    Object.assign(laneList, { scrollTop, ariaBusy: "false" });
  }
}
