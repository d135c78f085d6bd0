// The pop-ups of the table.

import { format, greatest } from "d3";
import { formatNumber } from "../../common/format";
import { facts } from "../../common/tooltip";
import { difference, differenceElsewhere, standingsOf, type Attribute, type Model, type Point } from "../model";
import type { GridColumn } from "./grid";

const signed = format("+.2f");

export function explainPoint(model: Model, point: Point): HTMLElement {
  const line = (attribute: Attribute) =>
    [attribute.name, `${attribute.written(point)} · rank ${formatNumber(attribute.rank(point))}`] as const;
  return facts([point.id, ...standingsOf(point)].join(" · "), [
    ["dominates", formatNumber(point.score)],
    ...model.attributes.map(line),
  ]);
}

/** Of the points that share a bar, the one that is furthest ahead in `line`, or else overall. */
export function leader(own: Point, column: GridColumn, points: Point[], line?: Attribute): Point {
  const lead = (other: Point) => (line ? line.standard(other) : differenceElsewhere(column.attribute, own, other));
  return greatest(points, lead) ?? own;
}

export function explainBar(own: Point, other: Point, { attribute }: GridColumn, sharing: number, line?: Attribute) {
  const values = (of: Attribute) => [other, own].map((point) => of.written(point)).join(" against ");
  const pairs: [string, string][] = [[attribute.name, values(attribute)]];
  if (line && line !== attribute) pairs.push([line.name, values(line)]);
  if (line) pairs.push([`ahead in ${line.name} by`, `${signed(difference(line, own, other))} σ`]);
  else pairs.push(["ahead in the rest by", `${signed(differenceElsewhere(attribute, own, other))} σ`]);
  if (sharing > 1) pairs.push(["the best of this bar's", `${formatNumber(sharing)} points`]);
  return facts(`${other.id} against ${own.id}`, pairs);
}
