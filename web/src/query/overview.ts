// All the groups as thin columns, for a list that is too long to see at once. Dragging across it scrolls.

import type { Axis } from "../common/axes";
import { find, refill, shape } from "../common/dom";
import type { Group } from "../common/routes";
import { ACCENT, GREY } from "./bars";
import type { Progress } from "./progress";
import { weightOf } from "./state";

const svg = find("#overview", SVGSVGElement);
const HEIGHT = 40;
/** Up to here, the scroll bar does as well. */
const FEW = 24;

/** `sight` is the first and last line that the list shows. */
export function drawOverview(
  progress: Progress,
  groups: Group[],
  { scale }: Axis,
  sight: [number, number],
  scrollTo: (line: number) => void,
): void {
  svg.toggleAttribute("hidden", progress.snapshot.groups.length <= FEW);
  if (svg.hasAttribute("hidden")) return;
  const [step, [left = 0, right = 0]] = [svg.clientWidth / Math.max(groups.length, FEW), scale.range()];
  const y = (value: number) => (HEIGHT - 2 - ((scale(value) - left) / (right - left)) * (HEIGHT - 4)).toFixed(1);
  const paths = { settled: "", open: "", off: "" };
  groups.forEach((group, at) => {
    const kind = weightOf(group.id) === 0 ? "off" : progress.settled.has(group.id) ? "settled" : "open";
    paths[kind] += `M${((at + 0.5) * step).toFixed(1)},${y(0)}V${y(progress.bestOf(group) ?? 0)}`;
  });
  const frame = {
    x: sight[0] * step + 0.5,
    y: 0.5,
    width: (sight[1] - sight[0]) * step - 1,
    height: HEIGHT - 1,
    rx: 3,
  };
  refill(
    svg,
    shape(
      "g",
      { "stroke-width": Math.max(1, step * 0.75) },
      shape("path", { d: paths.off, stroke: GREY, "stroke-opacity": 0.4 }),
      shape("path", { d: paths.open, stroke: ACCENT, "stroke-opacity": 0.3 }),
      shape("path", { d: paths.settled, stroke: ACCENT, "stroke-opacity": 0.8 }),
    ),
    shape("rect", { ...frame, fill: "none", stroke: "#171a2b" }),
  );
  svg.onpointerdown = svg.onpointermove = ({ buttons, offsetX }) => {
    if (buttons === 1) scrollTo(offsetX / step);
  };
}
