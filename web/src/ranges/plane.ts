// The plane of the two goals, and staircases in it.

import { scaleLinear } from "d3";
import { horizontalAxis, marginOf, verticalAxis, type Scale } from "../common/axes";
import { shape } from "../common/dom";
import type { TracedPoint } from "../common/routes";
import type { Model } from "./model";
import type { Goal } from "./state";

export interface Frame {
  top: number;
  right: number;
  bottom: number;
  isTitled: boolean;
}

function padded([least, most]: [number, number]): number[] {
  const room = (most - least || Math.abs(most) || 1) * 0.04;
  return [least - room, most + room];
}

function titleOf({ column, maximise }: Goal): string {
  return `${column} (${maximise ? "more" : "less"} is better)`;
}

/** Without the points beyond the reference, which count for nothing. */
export function counting({ subject: { goals }, domain: { reference } }: Model, skyline: TracedPoint[]): TracedPoint[] {
  const counts = (point: TracedPoint, goal: 0 | 1) =>
    goals[goal].maximise ? point[goal] >= reference[goal] : point[goal] <= reference[goal];
  return skyline.filter((point) => counts(point, 0) && counts(point, 1));
}

export function stepsThrough(points: TracedPoint[], x: Scale, y: Scale): string {
  return points
    .map((point, at) => `${at === 0 ? "M" : "H"}${x(point[0])}${at === 0 ? "," : "V"}${y(point[1])}`)
    .join("");
}

export class Plane {
  readonly x: Scale;
  readonly y: Scale;
  private readonly titles: string[];
  /** In pixels, the corner where both goals are worst. */
  private readonly corner: [number, number];

  constructor(
    readonly model: Model,
    width: number,
    height: number,
    { top, right, bottom, isTitled }: Frame,
    extent = model.members.extent,
  ) {
    const [first, second] = model.subject.goals;
    this.titles = isTitled ? model.subject.goals.map(titleOf) : [];
    this.y = scaleLinear(padded(extent[1]), [height - bottom, top]);
    const left = marginOf({ scale: this.y, title: this.titles[1] });
    this.x = scaleLinear(padded(extent[0]), [left, width - right]);
    const [x, y] = model.domain.reference;
    this.corner = [
      first.maximise ? Math.max(left, this.x(x)) : Math.min(width - right, this.x(x)),
      second.maximise ? Math.min(height - bottom, this.y(y)) : Math.max(top, this.y(y)),
    ];
  }

  axes(): SVGElement[] {
    const [[left = 0, right = 0], [bottom = 0, top = 0]] = [this.x.range(), this.y.range()];
    const [first, second] = this.titles;
    return [
      horizontalAxis({ scale: this.x, title: first }, top, bottom),
      verticalAxis({ scale: this.y, title: second }, left, right),
    ];
  }

  /** A path through the points. */
  steps(skyline: TracedPoint[]): string {
    return stepsThrough(counting(this.model, skyline), this.x, this.y);
  }

  /** The area that a skyline covers, its edge, and its points. */
  staircase(skyline: TracedPoint[], colour: string): { area: SVGElement; edge: SVGElement } {
    const [points, [right, top]] = [counting(this.model, skyline), this.corner];
    const d = points[0] ? `M${this.x(points[0][0])},${top}L${this.steps(points).slice(1)}H${right}` : "";
    const radius = points.length > 40 ? 1.5 : 2.5;
    const dots = points.map(([x, y]) => shape("circle", { cx: this.x(x), cy: this.y(y), r: radius, fill: colour }));
    const line = shape("path", { d, fill: "none", stroke: colour, "stroke-width": 1.8, "stroke-linejoin": "round" });
    return {
      area: shape("path", { d: d && `${d}V${top}Z`, fill: colour, "fill-opacity": 0.08 }),
      edge: shape("g", { class: "staircase" }, line, ...dots),
    };
  }
}
