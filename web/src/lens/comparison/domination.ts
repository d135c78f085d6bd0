// A domination glyph: a pie of the linked points' scores, ringed by the share that each dominates alone.

import { arc, pie, sum } from "d3";
import { category } from "../../common/colours";
import { shape } from "../../common/dom";
import type { Combination } from "../../common/routes";
import { pressable, whileOn } from "../keyboard";
import type { Point } from "../model";
import { translate } from "../polar";
import type { Disc } from "./layout";
import { titleOf, type Shares, type Share } from "./shares";

/** The pie is turned so that its first sector points at `facing`, the first member's radar. */
export function drawDomination(
  combination: Combination,
  compared: Point[],
  { x, y, radius }: Disc,
  facing: Disc,
  shares: Shares,
) {
  const points = compared.filter(({ row }) => combination.members.some((member) => member.row === row));
  const scores = combination.members.map(({ score }) => score);
  const start = Math.atan2(facing.x - x, y - facing.y) - (Math.PI * (scores[0] ?? 0)) / Math.max(1, sum(scores));
  const slices = pie<Combination["members"][number]>()
    .startAngle(start)
    .endAngle(start + 2 * Math.PI)
    .sort(null)
    .value(({ score }) => score)(combination.members);
  const sectors = slices.flatMap(({ data: { row, score, exclusive }, startAngle, endAngle }) => {
    const point = points.find((other) => other.row === row);
    if (!point || score === 0) return [];
    const fill = category(compared.indexOf(point));
    const sector = (share: Share, innerRadius: number, outerRadius: number, end: number) => {
      const d = arc()({ startAngle, endAngle: end, innerRadius, outerRadius }) ?? "";
      const part = shape("path", { d, fill, class: share.alone ? "sector alone" : "sector" });
      pressable(part, `${titleOf(share)}, beside ${share.rivals.map(({ id }) => id).join(" and ")}`, () =>
        shares.list(share),
      );
      return whileOn(
        part,
        () => shares.show(share, part),
        () => shares.hide(),
      );
    };
    const common = { point, rivals: points.filter((other) => other !== point), combination };
    const inner = sector({ ...common, alone: false, count: score }, 0, radius * 0.68, endAngle);
    if (exclusive === 0) return [inner];
    // Never too thin to point at.
    const sweep = Math.max(4 / radius, ((endAngle - startAngle) * exclusive) / score);
    return [inner, sector({ ...common, alone: true, count: exclusive }, radius * 0.72, radius, startAngle + sweep)];
  });
  const track = shape("circle", { r: radius, class: "track" });
  return shape("g", { class: "domination", transform: translate(x, y) }, track, ...sectors);
}
