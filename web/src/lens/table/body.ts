// The rows of the table. Only those in sight are drawn.

import { bisectRight, cumsum, max, min } from "d3";
import { category } from "../../common/colours";
import { shape } from "../../common/dom";
import type { Point } from "../model";
import type { Selection } from "../selection";
import { url } from "../state";
import { drawExpansion } from "./expansion";
import { ROW_HEIGHT, type Grid } from "./grid";
import { BARS_TOP, BASELINE, drawRow } from "./row";

function comparator({ model }: Grid): (a: Point, b: Point) => number {
  const { sort } = url.now;
  const attribute = sort.startsWith("by:") ? model.attribute(sort.slice(3)) : undefined;
  if (attribute) return (a, b) => attribute.rank(a) - attribute.rank(b);
  if (sort === "row") return (a, b) => a.row - b.row;
  const byLayer = (a: Point, b: Point) => a.layer - b.layer || b.score - a.score;
  if (sort === "layer") return byLayer;
  if (sort === "pick") return (a, b) => (a.pick ?? Infinity) - (b.pick ?? Infinity) || byLayer(a, b);
  const collator = new Intl.Collator(undefined, { numeric: true });
  return sort === "label" ? (a, b) => collator.compare(a.id, b.id) : (a, b) => b.score - a.score;
}

export class Body {
  readonly root = shape("g");
  /** In the order of the rows. */
  points: Point[] = [];
  /** Where each row starts, and last where they end. */
  private tops: ArrayLike<number> = [0];
  private readonly drawn = new Map<Point, { row: SVGGElement; expanded: boolean }>();
  private readonly unit: number;

  constructor(
    private readonly selection: Selection,
    private readonly grid: Grid,
  ) {
    // One scale for all cells. Only the few differences above two thirds of the widest are cut short.
    const widest = max(
      grid.columns,
      ({ spans }) => (max(spans, ([, most]) => most) ?? 0) - (min(spans, ([least]) => least) ?? 0),
    );
    this.unit = (1.5 * (BASELINE - BARS_TOP)) / Math.max(1, widest ?? 0);
  }

  get height(): number {
    return this.tops[this.points.length] ?? 0;
  }

  arrange(): void {
    const { grid, selection } = this;
    const points = url.now.shortlistOnly ? [...selection.shortlist] : grid.model.points;
    this.points = points.toSorted(comparator(grid));
    this.tops = cumsum([0, ...this.points.map((point) => this.heightOf(point))]);
  }

  heightOf(point: Point): number {
    return ROW_HEIGHT + (url.now.expanded.includes(point.row) ? this.grid.expansionHeight : 0);
  }

  topOf(point: Point): number | undefined {
    return this.tops[this.points.indexOf(point)];
  }

  pointAt(y: number): Point | undefined {
    return this.points[bisectRight(this.tops, y) - 1];
  }

  draw(from: number, to: number): void {
    const { selection, grid, drawn } = this;
    const first = Math.max(0, bisectRight(this.tops, from) - 1);
    const inSight = this.points.slice(first, bisectRight(this.tops, to));
    for (const [point, { row, expanded }] of drawn) {
      if (inSight.includes(point) && expanded === url.now.expanded.includes(point.row)) continue;
      row.remove();
      drawn.delete(point);
    }
    const { compared } = selection;
    inSight.forEach((point, at) => {
      const expanded = url.now.expanded.includes(point.row);
      const draw = () => drawRow(selection, grid, point, this.unit, expanded ? drawExpansion(grid, point) : undefined);
      const row = drawn.get(point)?.row ?? this.root.appendChild(draw());
      drawn.set(point, { row, expanded });
      row.setAttribute("transform", `translate(0,${this.tops[first + at] ?? 0})`);
      row.classList.toggle("greyed", !selection.shortlist.has(point));
      row.classList.toggle("hovered", selection.hovered === point);
      row.classList.toggle("found", url.now.found === point.row);
      row.style.setProperty("--stripe", compared.includes(point) ? category(compared.indexOf(point)) : "none");
    });
  }
}
