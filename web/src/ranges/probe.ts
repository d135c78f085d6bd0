// Shows the row behind the point that the pointer is near, or that the arrow keys have reached.

import { least } from "d3";
import { Latest, post } from "../common/api";
import { element, refill, shape } from "../common/dom";
import { formatNumber } from "../common/format";
import type { TracedPoint } from "../common/routes";
import { notice } from "../common/status";
import { facts, hideTooltip, showTooltip } from "../common/tooltip";
import { counting, type Plane } from "./plane";

const MOST_CELLS = 24;
const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const lookup = new Latest();

function showRow({ model }: Plane, [, , position, table, row]: TracedPoint, at: Element): void {
  const request = { table: [model.subject.table, ...model.subject.added][table] ?? "", row };
  lookup.run(
    async (signal) => {
      const { file, columns, cells } = await post("ranges/row", request, signal);
      const pairs = columns.map((name, column) => [name, cells[column] ?? ""] as const);
      const isGoal = ([name]: readonly string[]) => model.subject.goals.some(({ column }) => column === name);
      const shown = pairs.filter((pair, column) => column < MOST_CELLS || isGoal(pair));
      const origin = element("p", { class: "hint" }, `Row ${formatNumber(row)} of ${file}`);
      if (at.isConnected) showTooltip(at, facts(model.values.label(position), shown), origin);
    },
    (message) => showTooltip(at, notice(message)),
  );
}

/** Takes the place of an earlier probe. The keys go through `main`. The pointer prefers those, but also finds the points of `members`. */
export function addProbe(svg: SVGSVGElement, plane: Plane, main: TracedPoint[][], members: TracedPoint[][] = []): void {
  const layer = svg.appendChild(shape("g", { fill: "none", stroke: "#171a2b" }));
  const points = (skylines: TracedPoint[][]) => skylines.flatMap((skyline) => counting(plane.model, skyline));
  let current: TracedPoint | undefined;
  const show = (point: TracedPoint | undefined) => {
    if (point === current) return;
    current = point;
    if (!point) {
      lookup.cancel();
      hideTooltip();
      refill(layer);
      return;
    }
    const own = members.find((skyline) => skyline[0]?.[2] === point[2]);
    const ring = shape("circle", { cx: plane.x(point[0]), cy: plane.y(point[1]), r: 5, "stroke-width": 1.5 });
    refill(layer, own && shape("path", { d: plane.steps(own) }), ring);
    showRow(plane, point, ring);
  };
  const handlers: Partial<GlobalEventHandlers> = {
    onpointermove: ({ clientX, clientY }) => {
      const { left, top } = svg.getBoundingClientRect();
      const distance = ([x, y]: TracedPoint) => Math.hypot(plane.x(x) + left - clientX, plane.y(y) + top - clientY);
      const near = (skylines: TracedPoint[][], reach: number) =>
        least(
          points(skylines).filter((point) => distance(point) < reach),
          distance,
        );
      show(near(main, 10) ?? near(members, 14));
    },
    onkeydown: (event) => {
      const [step, all] = [STEPS[event.key], points(main)];
      if (!step) return;
      event.preventDefault();
      show(all.at(current ? (all.indexOf(current) + step) % all.length : 0));
    },
    onpointerleave: () => show(undefined),
    onblur: () => show(undefined),
  };
  Object.assign(svg, handlers);
}
