// Several ranges' staircases in one chart.

import { extent } from "d3";
import { repaint } from "../common/axes";
import { find } from "../common/dom";
import { showLegend, swatch } from "../common/legend";
import type { DataRange } from "../common/routes";
import { nameOf, overlaid, overlayColour, type Model } from "./model";
import { counting, Plane } from "./plane";
import { addProbe } from "./probe";
import { sizeOf } from "./sizes";

const card = find("#overlay", HTMLElement);
const svg = find("#overlay .body svg", SVGSVGElement);

/** The user's choice, else the most and the least interesting. */
export function shownInOverlay(model: Model): DataRange[] {
  const [chosen, ranked] = [overlaid(model), model.cut.ranges.toSorted((a, b) => a.rank - b.rank)];
  return chosen.length > 0 ? chosen : ranked.filter((_, at) => at === 0 || at === ranked.length - 1);
}

export function drawOverlay(model: Model): void {
  const [ranges, isChosen] = [shownInOverlay(model), overlaid(model).length > 0];
  find("#overlay .note", HTMLElement).textContent = isChosen ? "" : "best and worst";
  find("#clear-overlay", HTMLElement).hidden = !isChosen;
  showLegend(card, ...ranges.map((range, at) => swatch(overlayColour(at), nameOf(model, range))));
  const points = ranges.flatMap((range) => counting(model, range.skyline));
  const reach = (goal: 0 | 1): [number, number] => {
    const [least, most] = extent(points, (point) => point[goal]);
    return least === undefined ? model.members.extent[goal] : [least, most];
  };
  const plane = new Plane(
    model,
    sizeOf(svg).width,
    sizeOf(svg).height,
    { top: 6, right: 14, bottom: 36, isTitled: true },
    [reach(0), reach(1)],
  );
  const staircases = ranges.map((range, at) => plane.staircase(range, overlayColour(at)));
  repaint(svg, ...plane.axes(), ...staircases.map(({ edge }) => edge));
  addProbe(svg, plane, ranges);
}
