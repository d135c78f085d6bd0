// The plane of the two goals, and staircases in it.

import { scaleLinear } from "d3";
import { horizontalAxis, marginOf, verticalAxis, type Axis, type Scale } from "../common/axes";
import { shape } from "../common/dom";
import type { DataRange, TracedPoint } from "../common/routes";
import { titleOf, type Model } from "./model";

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

/** The same scale of minutes, with its ticks at round parts of an hour. */
function inHours(scale: Scale): Scale {
  const [first = 0, ...later] = scale.ticks(100);
  const hours = scaleLinear([first / 60, (later.at(-1) ?? first) / 60], [0, 1]);
  const ticks = (count: number) => hours.ticks(count).map((hour) => hour * 60);
  return Object.assign((minutes: number) => scale(minutes), { range: () => scale.range(), ticks });
}

/** At how many of the range's values a point of its skyline is on offer. */
export function availability(range: DataRange, point: TracedPoint): number {
  return range.available[range.skyline.indexOf(point)] ?? 0;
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
  private readonly isTitled: boolean;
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
    this.isTitled = isTitled;
    this.y = scaleLinear(padded(extent[1]), [height - bottom, top]);
    const left = marginOf(this.axis(1, this.y));
    this.x = scaleLinear(padded(extent[0]), [left, width - right]);
    const [x, y] = model.domain.reference;
    this.corner = [
      first.maximise ? Math.max(left, this.x(x)) : Math.min(width - right, this.x(x)),
      second.maximise ? Math.min(height - bottom, this.y(y)) : Math.max(top, this.y(y)),
    ];
  }

  axes(): SVGElement[] {
    const [[left = 0, right = 0], [bottom = 0, top = 0]] = [this.x.range(), this.y.range()];
    return [horizontalAxis(this.axis(0, this.x), top, bottom), verticalAxis(this.axis(1, this.y), left, right)];
  }

  private axis(goal: 0 | 1, scale: Scale): Axis {
    const { model } = this;
    const remark = `${model.subject.goals[goal].maximise ? "more" : "less"} is better`;
    const [titles, notation] = [this.isTitled && { title: titleOf(model, goal), remark }, model.notations[goal]];
    if (!notation?.isClock) return { scale, ...titles };
    return { scale: inHours(scale), format: (minutes) => notation.format(minutes), ...titles };
  }

  /** A path through the points. */
  steps(skyline: TracedPoint[]): string {
    return stepsThrough(counting(this.model, skyline), this.x, this.y);
  }

  /** The area that a skyline covers, its edge, and its points. A point grows with its availability. */
  staircase(range: DataRange, colour: string): { area: SVGElement; edge: SVGElement } {
    const [points, [right, top]] = [counting(this.model, range.skyline), this.corner];
    const d = points[0] ? `M${this.x(points[0][0])},${top}L${this.steps(points).slice(1)}H${right}` : "";
    const [least, further] = [points.length > 40 ? 1.5 : 2, Math.max(1, range.end - range.start - 1)];
    const radius = (point: TracedPoint) => least + 3.5 * Math.sqrt((availability(range, point) - 1) / further);
    const dots = points.map((point) =>
      shape("circle", { cx: this.x(point[0]), cy: this.y(point[1]), r: radius(point), fill: colour }),
    );
    const line = shape("path", { d, fill: "none", stroke: colour, "stroke-width": 1.8, "stroke-linejoin": "round" });
    return {
      area: shape("path", { d: d && `${d}V${top}Z`, fill: colour, "fill-opacity": 0.08 }),
      edge: shape("g", { class: "staircase" }, line, ...dots),
    };
  }
}
