// A point's glyph: a sector for each attribute, round a centre coloured by its dominating score.

import { arc, group } from "d3";
import { shape } from "../../common/dom";
import { counted } from "../../common/format";
import { difference, standingsOf, type Model, type Point } from "../model";
import { ACCENT, differenceColour, RUNNER_UP, scoreColour, SECTOR } from "../palette";
import { angleOf, popup, reachOf, rimLabel, translate } from "../polar";

const CENTRE = 0.3;
const sector = arc().digits(3);
const DISC = sector({ startAngle: 0, endAngle: 2 * Math.PI, innerRadius: 0, outerRadius: CENTRE }) ?? "";

/** Filled paths within the unit circle, for a canvas or for SVG. */
export type Glyph = { d: string; fill: string }[];

export function glyphOf({ attributes, topScore }: Model, point: Point, focus: Point | undefined): Glyph {
  const half = angleOf(0.46, attributes.length);
  const sectors = attributes.map((attribute, at) => {
    const angle = angleOf(at, attributes.length);
    const outerRadius = CENTRE + 0.1 + (0.9 - CENTRE) * attribute.standing(point);
    const d = sector({ startAngle: angle - half, endAngle: angle + half, innerRadius: CENTRE + 0.04, outerRadius });
    if (!focus) return { d, fill: point.layer > 1 ? RUNNER_UP : SECTOR };
    return { d, fill: focus === point ? ACCENT : differenceColour(difference(attribute, focus, point)) };
  });
  const byColour = [...group(sectors, ({ fill }) => fill)];
  const joined = byColour.map(([fill, parts]) => ({ fill, d: parts.map(({ d }) => d).join("") }));
  return [...joined, { d: DISC, fill: scoreColour(point.score, topScore) }];
}

export function drawGlyph(glyph: Glyph, x: number, y: number, radius: number): SVGGElement {
  const transform = `${translate(x, y)} scale(${radius})`;
  return shape("g", { transform }, ...glyph.map((part) => shape("path", part)));
}

/** The glyph, large, with each sector's attribute and value. */
export function explainGlyph(model: Model, point: Point, focus: Point | undefined): HTMLElement {
  const count = model.attributes.length;
  const radius = Math.min(110, Math.max(44, count * 6));
  const reach = reachOf(radius, model.attributes);
  const labels = model.attributes.map((attribute, at) =>
    rimLabel([at, count], radius, reach, [attribute.name, attribute.written(point)], model.names.attributes),
  );
  const standing = [`dominates ${counted(point.score, "row")}`, ...standingsOf(point)];
  const marks = [shape("circle", { r: radius, class: "web" }), drawGlyph(glyphOf(model, point, focus), 0, 0, radius)];
  return popup(point.id, standing.join(" · "), radius, reach, [...marks, ...labels]);
}
