// Radar charts: of one point with its ranks and score, and the larger ones that pop up.

import { area, curveBasis, line } from "d3";
import { shape } from "../../common/dom";
import { counted, formatNumber } from "../../common/format";
import type { Row } from "../../common/routes";
import type { Attribute, Model, Point, Position } from "../model";
import { DENSITY, scoreColour } from "../palette";
import { along, angleOf, popup, reachOf, rimLabel } from "../polar";
import type { Selection } from "../selection";

/** The share of the radius at which an axis starts, so that the worst values do not meet in a dot. */
const HUB = 0.16;

export class Radar {
  private readonly attributes: Attribute[];
  /** At least three, since two opposite axes would leave the polygon no area. */
  private readonly spokes: number;
  private readonly largestRank: number;

  constructor(
    private readonly model: Model,
    readonly radius: number,
  ) {
    this.attributes = model.attributes;
    this.spokes = Math.max(3, model.attributes.length);
    this.largestRank = Math.max(3.5, Math.min(6, radius / 14));
  }

  /** The axes, with the brushes on them and the subspace's in bold. `reach` limits the names' width. */
  frame(selection: Selection, reach: number, size: number, below?: (attribute: Attribute) => string): SVGElement[] {
    const count = this.spokes;
    const axes = this.attributes.flatMap((attribute, at) => {
      const stretch = (values: number[]) => line()(values.map((value) => this.spot(attribute, at, value))) ?? "";
      const chosen = selection.subspace.includes(attribute.name);
      const brush = selection.brushOf(attribute);
      const label = rimLabel(
        [at, count],
        this.radius + this.largestRank - 2,
        reach,
        [attribute.name, ...(below ? [below(attribute)] : [])],
        this.model.names.attributes,
        size,
      );
      label.classList.toggle("chosen", chosen);
      return [
        shape("path", {
          d: line()([[0, 0], along(at, count, this.radius)]) ?? "",
          class: chosen ? "web chosen" : "web",
        }),
        ...(brush ? [shape("path", { d: stretch(brush), class: "brushed" })] : []),
        ...(size > 0 ? [label] : []),
      ];
    });
    return [...[1, (1 + HUB) / 2].map((share) => shape("circle", { r: this.radius * share, class: "web" })), ...axes];
  }

  polygon(point: Point, colour: string): SVGElement {
    const d = this.outline((attribute) => attribute.value(point));
    return shape("path", { d, class: "polygon", stroke: colour, fill: colour });
  }

  thread({ values }: Row): SVGElement {
    return shape("path", { d: this.outline(({ name }) => values[name] ?? 0), class: "thread" });
  }

  /** The polygon, a circle on each axis that grows with the rank, and one in the middle that grows with the score. */
  portrait(point: Point, colour: string): SVGElement[] {
    const { rankedCount, topScore } = this.model;

    const ranks = this.attributes.map((attribute, at) => {
      const [cx, cy] = this.spot(attribute, at, attribute.value(point));
      const r = 1 + (this.largestRank - 1) * (1 - (attribute.rank(point) - 1) / rankedCount);
      return shape("circle", { cx, cy, r, class: "rank", stroke: colour });
    });
    const r = Math.max(1, 0.24 * this.radius * Math.sqrt(point.score / topScore));
    return [
      this.polygon(point, colour),
      shape("circle", { r, class: "score", fill: scoreColour(point.score, topScore) }),
      ...ranks,
    ];
  }

  /** Along each axis, a band as wide as the rows there are many. */
  distributions(): SVGElement[] {
    const widest = Math.min(12, (1.1 * this.radius) / this.spokes);
    return this.attributes.map(({ density }, at) => {
      const band = area<number>()
        .y((_, bin) => -this.distance(bin / Math.max(1, density.length - 1)))
        .x0((height) => -height * widest)
        .x1((height) => height * widest)
        .curve(curveBasis);
      const transform = `rotate(${(angleOf(at, this.spokes) * 180) / Math.PI})`;
      return shape("path", { d: band(density) ?? "", fill: DENSITY, transform, class: "distribution" });
    });
  }

  private distance(merit: number): number {
    return this.radius * (HUB + (1 - HUB) * Math.max(0, Math.min(1, merit)));
  }

  private spot(attribute: Attribute, at: number, value: number): Position {
    return along(at, this.spokes, this.distance(attribute.merit(value)));
  }

  private outline(value: (attribute: Attribute) => number): string {
    return `${line()(this.attributes.map((attribute, at) => this.spot(attribute, at, value(attribute)))) ?? ""}${this.attributes.length < this.spokes ? "L0,0" : ""}Z`;
  }
}

const POPUP_RADIUS = 92;

/** A large radar chart for a pop-up. `below` gives a second line for each axis's label. */
export function radarPopup(
  selection: Selection,
  model: Model,
  [title, note]: [string, string],
  draw: (radar: Radar) => { behind: SVGElement[]; inFront: SVGElement[] },
  below?: (attribute: Attribute) => string,
): HTMLElement {
  const [radar, reach] = [new Radar(model, POPUP_RADIUS), reachOf(POPUP_RADIUS, model.attributes)];
  const { behind, inFront } = draw(radar);
  return popup(title, note, POPUP_RADIUS, reach, [...behind, ...radar.frame(selection, reach, 10, below), ...inFront]);
}

export function explainRadar(selection: Selection, model: Model, point: Point, colour: string): HTMLElement {
  const note = `Dominates ${counted(point.score, "row")}. #: rank of ${formatNumber(model.rankedCount)}. Bands: all rows.`;
  return radarPopup(
    selection,
    model,
    [point.id, note],
    (radar) => ({ behind: radar.distributions(), inFront: radar.portrait(point, colour) }),
    (attribute) => `${attribute.written(point)} · #${attribute.rank(point)}`,
  );
}
