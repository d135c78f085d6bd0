// Decoration for the start page's cards. None of it is data.

import { arc, curveStepAfter, line, range } from "d3";
import { find, shape } from "../common/dom";

const [INDIGO, PALE, ORANGE] = ["#4f46e5", "#a5b0f5", "#f59e42"];

function glyph([x = 0, y = 0, radius = 0]: number[], turn: number): SVGElement {
  const sectors = range(7).map((step) => {
    const [startAngle, endAngle] = [(step * 2 * Math.PI) / 7, ((step + 0.92) * 2 * Math.PI) / 7];
    const outerRadius = radius * (0.75 + 0.25 * Math.sin(step * 2.2 + turn * 1.7));
    const d = arc()({ startAngle, endAngle, innerRadius: radius * 0.3, outerRadius }) ?? "";
    return shape("path", { d, fill: turn === 0 ? INDIGO : PALE });
  });
  const centre = shape("circle", { r: radius * 0.24, fill: ORANGE });
  return shape("g", { transform: `translate(${x},${y})` }, ...sectors, centre);
}

function stroke(d: string | null, colour: string): SVGElement {
  return shape("path", { d: d ?? "", fill: "none", stroke: colour, "stroke-width": 2.5, "stroke-linejoin": "round" });
}

export function drawPictures(): void {
  const draw = (page: string, marks: SVGElement[]) => find(`#${page}-picture`, SVGSVGElement).append(...marks);
  const colours = [PALE, INDIGO, ORANGE];
  draw(
    "lens",
    [
      [120, 60, 40],
      [50, 40, 22],
      [58, 88, 17],
      [186, 36, 18],
      [194, 82, 24],
    ].map(glyph),
  );
  draw(
    "ranges",
    colours.flatMap((colour, part) => {
      const steps = range(4).map((step): [number, number] => [
        28 + part * 64 + step * 18,
        82 - (62 - part * 12) / 1.9 ** step,
      ]);
      const span = shape("rect", { x: 26 + part * 64, y: 92, width: 60, height: 10, rx: 3, fill: colour });
      return [stroke(line().curve(curveStepAfter)(steps), colour), span];
    }),
  );
  draw(
    "query",
    [160, 115, 75, 40].flatMap((width, group) => {
      const [y, error] = [20 + group * 22, 6 + group * 4];
      const bar = shape("rect", { x: 30, y, width, height: 15, rx: 3, fill: INDIGO, opacity: 1 - group * 0.22 });
      return [bar, stroke(`M${30 + width - error},${y + 7.5}h${2 * error}`, ORANGE)];
    }),
  );
  draw("figures", [
    stroke("M32,18V100H212", PALE),
    ...[INDIGO, ORANGE].map((colour, curve) =>
      stroke(line()(range(6).map((step) => [44 + step * 32, 90 - curve * 8 - step ** (1 + curve) * 2.4])), colour),
    ),
  ]);
}
