// The table's header: each attribute's distribution, with a tick per skyline point and a brush.

import { area, brushX, curveMonotoneX, select, type D3BrushEvent } from "d3";
import { listen, shape } from "../../common/dom";
import { fitted, textWidth } from "../../common/fitting";
import { pressable } from "../keyboard";
import type { Point } from "../model";
import { DENSITY } from "../palette";
import type { Selection } from "../selection";
import { toggled, url } from "../state";
import { HEADER_HEIGHT, type Grid, type GridColumn } from "./grid";

export const [PLOT_TOP, PLOT_BOTTOM] = [22, 51];
const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowRight: 0.02, PageDown: -0.2, PageUp: 0.2 };

export class ColumnHeader {
  readonly root: SVGGElement;
  private readonly name: SVGGElement;
  private readonly ticks = shape("path", { class: "ticks" });
  private readonly brushed = shape("g", { class: "brush" });
  private readonly brush = brushX();
  private readonly ends: SVGElement[];
  private dragging = false;

  constructor(
    private readonly selection: Selection,
    private readonly grid: Grid,
    private readonly column: GridColumn,
  ) {
    const [{ attribute, left }, width] = [column, grid.cellWidth];
    const right = left + width;
    const outline = area<number>()
      .x((_, bin) => left + (bin / Math.max(1, attribute.density.length - 1)) * width)
      .y0(PLOT_BOTTOM)
      .y1((height) => PLOT_BOTTOM - height * (PLOT_BOTTOM - PLOT_TOP))
      .curve(curveMonotoneX);
    const { notation } = attribute;
    const title = `${notation.title(attribute.name)}: ${attribute.maximise ? "more" : "less"} is better. Click for the subspace`;
    this.name = shape(
      "g",
      { class: "heading" },
      shape("title", {}, title),
      shape("rect", { x: left - 4, y: 2, width: width + 8, height: 18, rx: 5 }),
      shape(
        "text",
        { x: left, y: 15, class: "name" },
        grid.model.names.attributes.fit(attribute.name, width - 8, 11, 600),
      ),
      shape("text", { x: right + 1, y: 15, class: "small end" }, attribute.maximise ? "↑" : "↓"),
    );
    pressable(this.name, `${attribute.name} in the subspace`, () =>
      url.set({ subspace: toggled(selection.subspace, attribute.name) }),
    );
    const limit = (value: number) => {
      const room = width / 2 + 2;
      const texts = [notation.format(value), notation.formatShort(value), notation.formatShort(this.rounded(value, 2))];
      return texts.find((text) => textWidth(text, 9) <= room - 3) ?? fitted(texts[2] ?? "", room, 9);
    };
    this.ends = [0, 1].map((end) => this.keyboardEnd(end));
    this.root = shape(
      "g",
      { "data-attribute": attribute.name },
      this.name,
      shape("path", { d: outline(attribute.density) ?? "", fill: DENSITY }),
      shape("path", { class: "ticks greyed", d: this.tickPath(grid.model.points) }),
      this.ticks,
      shape("text", { x: left, y: PLOT_TOP + 6, class: "small unit" }, fitted(notation.unit, width, 9)),
      shape("text", { x: left, y: HEADER_HEIGHT - 5, class: "small" }, limit(attribute.worst)),
      shape("text", { x: right, y: HEADER_HEIGHT - 5, class: "small end" }, limit(attribute.best)),
      this.brushed,
      ...this.ends,
    );
    this.brush
      .extent([
        [left, PLOT_TOP],
        [right, PLOT_BOTTOM],
      ])
      .on("start brush end", (event: D3BrushEvent<unknown>) => this.dragged(event));
    select(this.brushed).call(this.brush);
  }

  update(): void {
    const { selection, grid, column } = this;
    this.name.ariaPressed = String(selection.subspace.includes(column.attribute.name));
    this.ticks.setAttribute("d", this.tickPath([...selection.shortlist]));
    const merits = this.merits();
    const xs = merits.map((merit) => column.left + merit * grid.cellWidth) as [number, number];
    if (!this.dragging) this.brush.move(select(this.brushed), selection.brushOf(column.attribute) ? xs : null);
    this.ends.forEach((end, at) => {
      const value = this.valueAt(merits[at] ?? 0);
      end.setAttribute("x", String((xs[at] ?? 0) - 2));
      Object.assign(end, { ariaValueNow: String(value), ariaValueText: column.attribute.notation.format(value) });
    });
  }

  /** One tick to a pixel. */
  private tickPath(points: Point[]): string {
    const { grid, column } = this;
    const pixels = new Set(points.map((point) => Math.round(grid.valueX(column, column.attribute.value(point)))));
    return [...pixels].map((x) => `M${x - 0.5},${PLOT_BOTTOM}v-6`).join("");
  }

  /** The brush's worse and better end, from 0 to 1. */
  private merits(): [number, number] {
    const { attribute } = this.column;
    const ends = this.selection.brushOf(attribute)?.map((value) => Math.max(0, Math.min(1, attribute.merit(value))));
    return ends ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
  }

  /** Rounded, but exact at the ends, which must stay inside a brush. */
  private valueAt(merit: number): number {
    const { worst, best } = this.column.attribute;
    if (merit <= 0 || worst === best) return worst;
    if (merit >= 1) return best;
    return this.rounded(worst + merit * (best - worst), 3);
  }

  /** To the last of the first `digits` digits of the attribute's range. */
  private rounded(value: number, digits: number): number {
    const { worst, best } = this.column.attribute;
    const unit = 10 ** Math.floor(Math.log10(Math.abs(best - worst)) + 1 - digits);
    return worst === best ? value : Number((Math.round(value / unit) * unit).toPrecision(15));
  }

  private dragged({ type, selection: span, sourceEvent }: D3BrushEvent<unknown>): void {
    if (!sourceEvent) return;
    this.dragging = type !== "end";
    if (type === "start") return;
    const value = (x: number) => this.valueAt((x - this.column.left) / this.grid.cellWidth);
    const range = (span as [number, number] | null)?.map(value) as [number, number] | undefined;
    this.selection.brush(this.column.attribute, range, this.dragging ? "draft" : "push");
  }

  private keyboardEnd(end: number): SVGElement {
    const { attribute } = this.column;
    const label = `${end === 0 ? "Worst" : "Best"} ${attribute.name} to keep`;
    const size = { y: PLOT_TOP, width: 4, height: PLOT_BOTTOM - PLOT_TOP };
    return listen(shape("rect", { ...size, class: "brush-end", role: "slider", tabindex: 0, "aria-label": label }), {
      keydown: (event) => {
        const step = KEY_STEPS[event.key];
        if (step === undefined) return;
        event.preventDefault();
        const [from, to] = this.merits();
        const [low, high] = end === 0 ? [Math.min(from + step, to), to] : [from, Math.max(to + step, from)];
        this.selection.brush(attribute, low <= 0 && high >= 1 ? undefined : [this.valueAt(low), this.valueAt(high)]);
      },
    });
  }
}
