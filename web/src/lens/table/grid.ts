// The table's measures, and how skyline points share the pixels of a cell.

import { extent, max, range } from "d3";
import { textWidth } from "../../common/fitting";
import { elsewhere, type Attribute, type Model, type Point } from "../model";

export const HEADER_HEIGHT = 66;
export const ROW_HEIGHT = 42;
/** Of one attribute in an expanded row. */
export const LINE_HEIGHT = 12;
const GUTTER = 12;
/** A column is at least as wide as its name needs, within these. Then the table scrolls sideways. */
const [NARROWEST, WIDEST_NEEDED] = [62, 124];

export interface GridColumn {
  attribute: Attribute;
  left: number;
  /** The points from worst to best: one to a bar, or several where a bar would be thinner than a pixel. */
  bars: Point[][];
  /** The least and the most that each bar's points have elsewhere. All rows draw their bars from these. */
  spans: [low: number, high: number][];
  /** Each point's position in that order. */
  order: Map<Point, number>;
}

export class Grid {
  readonly labelWidth: number;
  /** Of what is drawn in a column. */
  readonly cellWidth: number;
  readonly width: number;
  readonly columns: GridColumn[];
  readonly expansionHeight: number;

  constructor(
    readonly model: Model,
    available: number,
  ) {
    const count = model.attributes.length;
    const longestLabel = max(model.points.slice(0, 500), ({ id }) => textWidth(id, 11, 600)) ?? 0;
    this.labelWidth = Math.round(Math.max(216, Math.min(available * 0.34, longestLabel + 68)));
    const needed = (max(model.attributes, ({ name }) => textWidth(name, 11, 600)) ?? 0) + GUTTER + 9;
    const narrowest = Math.max(NARROWEST, Math.min(WIDEST_NEEDED, Math.ceil(needed)));
    const step = Math.max(narrowest, Math.floor((available - this.labelWidth) / count));
    this.cellWidth = step - GUTTER;
    this.width = Math.max(available, this.labelWidth + step * count);
    this.expansionHeight = count * LINE_HEIGHT + 26;
    const barCount = Math.min(model.points.length, this.cellWidth);
    const start = (bar: number) => Math.ceil((bar * model.points.length) / barCount);
    this.columns = model.attributes.map((attribute, at) => {
      const bars = range(barCount).map((bar) => attribute.sorted.slice(start(bar), start(bar + 1)));
      const spans = bars.map((points) => extent(points, (point) => elsewhere(attribute, point)) as [number, number]);
      const order = new Map(attribute.sorted.map((point, position) => [point, position]));
      return { attribute, left: this.labelWidth + at * step, bars, spans, order };
    });
  }

  /** Where a point stands by rank, as in the cells. */
  rankX({ left, order }: GridColumn, point: Point): number {
    return left + (((order.get(point) ?? 0) + 0.5) / order.size) * this.cellWidth;
  }

  /** Where a value stands, as in the header. */
  valueX({ left, attribute }: GridColumn, value: number): number {
    return left + attribute.merit(value) * this.cellWidth;
  }

  barAt(x: number): { column: GridColumn; points: Point[] } | undefined {
    const column = this.columns.find(({ left }) => left <= x && x < left + this.cellWidth);
    const points = column?.bars[Math.floor(((x - column.left) / this.cellWidth) * column.bars.length)];
    return column && points && { column, points };
  }
}

/** A rectangle as part of a path. Thousands of them draw faster as a few paths than as elements. */
export function box(x: number, y: number, width: number, height: number): string {
  const short = (length: number) => Math.round(length * 100) / 100;
  return `M${short(x)},${short(y)}h${short(width)}v${short(height)}h${short(-width)}z`;
}
