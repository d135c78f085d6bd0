// The least loss for each number of ranges, over the slider that chooses one.

import { line, scaleLinear } from "d3";
import { horizontalAxis, repaint, verticalAxis } from "../common/axes";
import { find, listen, shape } from "../common/dom";
import { counted, formatShort } from "../common/format";
import { percent, type Model } from "./model";
import { sizeOf } from "./sizes";
import { url } from "./state";

const svg = find("#loss svg", SVGSVGElement);
const slider = find("#loss input", HTMLInputElement);
/** The stylesheet puts the slider's ends under these. */
const [LEFT, RIGHT] = [72, 20];
const ACCENT = "#4f46e5";

listen(slider, {
  input: () => url.set({ b: slider.valueAsNumber }, "draft"),
  change: () => url.set({ b: slider.valueAsNumber }),
});

export function drawLoss({ cut: { losses, loss, distortion, knee, ranges } }: Model): void {
  const [b, most] = [ranges.length, losses.length];
  Object.assign(slider, { max: most, value: url.now.b, disabled: most === 1 });
  Object.assign(find("#knee", HTMLElement), { textContent: `Knee ${knee}`, onclick: () => url.set({ b: knee }) });
  find("#loss h2", HTMLElement).textContent = counted(b, "range");
  const note = find("#loss .note", HTMLElement);
  note.textContent = distortion === null ? "" : `distortion ${percent.format(distortion)}`;
  note.title = "How far a value's skyline is from its range's, on average, as a share of its own area";

  const [right, bottom] = [sizeOf(svg).width - RIGHT, sizeOf(svg).height - 18];
  const [x, y] = [scaleLinear([1, most], [LEFT, right]), scaleLinear([0, losses[0] || 1], [bottom, 10])];
  const curve = line<number>((_, at) => x(at + 1), y)(losses);
  const [isLeft, isHigh] = [x(b) < right - 90, y(loss) < 24];
  const place = {
    x: x(b) + (isLeft ? 9 : -9),
    y: y(loss) + (isHigh ? 4 : -8),
    "text-anchor": isLeft ? "start" : "end",
  };
  repaint(
    svg,
    horizontalAxis({ scale: x, ticks: [...new Set([1, ...x.ticks(5).filter(Number.isInteger)])] }, 10, bottom),
    verticalAxis({ scale: y, title: "least loss" }, LEFT, right),
    shape("path", { d: `${curve ?? ""}V${bottom}H${x(1)}Z`, fill: ACCENT, "fill-opacity": 0.07 }),
    shape("path", { d: curve ?? "", fill: "none", stroke: ACCENT, "stroke-width": 1.8 }),
    shape("path", { d: `M${x(b)},${y(loss)}V${bottom}`, stroke: ACCENT, "stroke-dasharray": "2 2" }),
    shape("circle", { cx: x(b), cy: y(loss), r: 4.5, fill: ACCENT, stroke: "#fff", "stroke-width": 1.5 }),
    shape("text", { ...place, class: "span" }, `loss ${formatShort(loss)}`),
  );
  svg.onclick = ({ offsetX }) => url.set({ b: Math.round(x.copy().clamp(true).invert(offsetX)) });
}
