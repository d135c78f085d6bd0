// Shows the row behind the point that the pointer is near, or that the arrow keys have reached.

import { least } from "d3";
import { Latest, post } from "../common/api";
import { element, refill, shape } from "../common/dom";
import { formatNumber } from "../common/format";
import type { DataRange, TracedPoint } from "../common/routes";
import { notice } from "../common/status";
import { facts, hideTooltip, showTooltip } from "../common/tooltip";
import { countOf } from "./model";
import { availability, counting, type Plane } from "./plane";

const MOST_CELLS = 24;
const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const lookup = new Latest();

/** `range` is the one whose skyline has the point, if any has. */
function showRow({ model }: Plane, point: TracedPoint, range: DataRange | undefined, at: Element): void {
  const [{ subject, values }, [, , position, number, row]] = [model, point];
  const table = [subject.table, ...subject.added][number] ?? "";
  const offered =
    range && `On offer at ${formatNumber(availability(range, point))} of ${countOf(model, range.end - range.start)}`;
  lookup.run(
    async (signal) => {
      const { file, columns, written } = await post(
        "ranges/row",
        { table, hash: subject.hashes[table] ?? null, row },
        signal,
      );
      const pairs = columns.map((name, column) => [name, written[column] ?? ""] as const);
      const isGoal = ([name]: readonly string[]) => subject.goals.some(({ column }) => column === name);
      const shown = pairs.filter((pair, column) => column < MOST_CELLS || isGoal(pair));
      const origin = element("p", { class: "hint" }, `Row ${formatNumber(row)} of ${file}`);
      const title = values.span([position, position + 1]);
      if (at.isConnected) showTooltip(at, facts(title, shown), offered && element("p", {}, offered), origin);
    },
    (message) => showTooltip(at, notice(message)),
  );
}

/** Takes the place of an earlier probe. The keys go through the points of `ranges`. The pointer prefers those, but also finds the points of `members`. */
export function addProbe(svg: SVGSVGElement, plane: Plane, ranges: DataRange[], members: TracedPoint[][] = []): void {
  const main = ranges.map(({ skyline }) => skyline);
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
    const range = ranges.find(({ skyline }) => skyline.includes(point));
    showRow(plane, point, range, ring);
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
