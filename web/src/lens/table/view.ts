// The table view: one drawing that stays in place and is redrawn as its rows scroll by.

import { pointer } from "d3";
import { button, find, listen, onResize, refill, shape } from "../../common/dom";
import { key, showLegend, swatch } from "../../common/legend";
import { Status } from "../../common/status";
import { hideTooltip, showTooltip } from "../../common/tooltip";
import { steerByKeys } from "../keyboard";
import type { Point } from "../model";
import { ACCENT, DENSITY, differenceKey } from "../palette";
import { saveRows } from "../saving";
import type { Selection } from "../selection";
import { url } from "../state";
import { Body } from "./body";
import { explainBar, explainPoint, leader } from "./explain";
import { Grid, HEADER_HEIGHT, LINE_HEIGHT, ROW_HEIGHT } from "./grid";
import { ColumnHeader } from "./header";
import { drawLinks } from "./links";
import { BARS_TOP } from "./row";

export class TableView {
  private readonly scroller = find("#table .scroller", HTMLElement);
  private readonly extent = find("#table .extent", HTMLElement);
  private readonly svg = find("#table .extent svg", SVGSVGElement);
  private readonly status = new Status(find("#table .body", HTMLElement));
  private readonly links = shape("g", { class: "links" });
  private arranged?: Set<Point>;
  private builtWidth = 0;
  private parts?: { grid: Grid; body: Body; headers: ColumnHeader[] };

  constructor(private readonly selection: Selection) {
    selection.on("model", () => this.build());
    selection.on("marks", () => (this.arranged === selection.shortlist ? this.draw() : this.update()));
    selection.on("hover", () => this.draw());
    selection.on("reveal", (point) => this.reveal(point));
    url.onChange((changed) => {
      if (changed.has("sort") || changed.has("table")) this.scroller.scrollTop = 0;
      if (changed.has("sort") || changed.has("expanded") || changed.has("shortlistOnly")) this.update();
    });
    onResize(this.scroller, () => this.fit());
    listen(this.scroller, { scroll: () => this.draw() });
    listen(this.svg, {
      pointermove: (event) => this.look(event),
      pointerleave: () => {
        selection.hover(undefined);
        hideTooltip();
      },
      click: (event) => {
        const point = this.under(event)?.point;
        if (point) selection.pick(point);
      },
    });
    steerByKeys(
      this.scroller,
      selection,
      () => this.parts?.body.points ?? [],
      (point) => this.visit(point),
    );
    find("#save-shortlist", HTMLElement).addEventListener("click", () => {
      const rows = this.parts?.body.points.filter((point) => selection.shortlist.has(point)).map(({ row }) => row);
      saveRows(selection.model, "shortlist", rows ?? []);
    });
  }

  /** A new term may take a line from the view in the middle of a drag, which building it anew would end. */
  private fit(): void {
    if (this.builtWidth !== this.scroller.clientWidth) this.build();
    this.svg.style.height = `${this.scroller.clientHeight}px`;
    this.draw();
  }

  private build(): void {
    const { selection, scroller } = this;
    this.parts = undefined;
    this.builtWidth = scroller.clientWidth;
    if (!selection.model || scroller.clientWidth === 0) {
      refill(this.svg);
      return;
    }
    const grid = new Grid(selection.model, scroller.clientWidth);
    const headers = grid.columns.map((column) => new ColumnHeader(selection, grid, column));
    const body = new Body(selection, grid);
    this.parts = { grid, body, headers };
    const corner = shape(
      "g",
      { class: "pinned" },
      shape("rect", { width: grid.labelWidth - 6, height: HEADER_HEIGHT - 1, fill: "#fff" }),
      shape(
        "text",
        { x: 12, y: 15, class: "name" },
        grid.model.rankedCount > grid.model.skylineSize ? "Skyline and runners-up" : "Skyline points",
      ),
      shape("text", { x: grid.labelWidth - 14, y: HEADER_HEIGHT - 5, class: "small end" }, "worst to best"),
    );
    const backdrop = shape("rect", { width: grid.width, height: HEADER_HEIGHT, fill: "#fff" });
    const rule = shape("path", { d: `M0,${HEADER_HEIGHT - 0.5}h${grid.width}`, class: "rule" });
    refill(this.svg, body.root, backdrop, rule, ...headers.map(({ root }) => root), this.links, corner);
    Object.assign(this.svg.style, { width: `${grid.width}px`, height: `${scroller.clientHeight}px` });
    this.update();
  }

  private update(): void {
    if (!this.parts) return;
    const { grid, body, headers } = this.parts;
    this.arranged = this.selection.shortlist;
    body.arrange();
    for (const header of headers) header.update();
    Object.assign(this.extent.style, { width: `${grid.width}px`, height: `${HEADER_HEIGHT + body.height}px` });
    const showAll = button("Show every row", () => url.set({ shortlistOnly: false }));
    if (body.points.length > 0) this.status.clear();
    else
      this.status.empty(
        "No point meets all of these terms",
        "Widen a brush, or click a term above to drop it.",
        showAll,
      );
    this.explainMarks(
      Math.ceil(grid.model.points.length / grid.cellWidth),
      body.points.some(({ row }) => url.now.expanded.includes(row)),
    );
    this.draw();
  }

  private explainMarks(sharing: number, expanded: boolean): void {
    const stroke = (d: string, kind: string) => shape("path", { d, class: kind });
    showLegend(
      find("#table", HTMLElement),
      swatch(DENSITY, "All rows"),
      key([stroke("M1.5,2v9m3,0v-9m4,0v9", "ticks")], "Skyline", { width: 10 }),
      key([shape("rect", { x: 1, width: 2, height: 12, class: "own" })], "This row's rank", { width: 4 }),
      key(
        [stroke("M0,7h3v-6h-3zm4,0h3v-3h-3z", "ahead"), stroke("M8,7h3v5h-3z", "behind")],
        `Others${sharing > 1 ? `, up to ${sharing} a bar` : ""}: ahead or behind in the other attributes`,
      ),
      expanded && differenceKey("Matrix:"),
      expanded && swatch(ACCENT, "Decisive"),
    );
  }

  private draw(): void {
    if (!this.parts) return;
    const [{ grid, body }, { scrollTop, scrollLeft, clientHeight }] = [this.parts, this.scroller];
    body.draw(scrollTop, scrollTop + clientHeight - HEADER_HEIGHT);
    body.root.setAttribute("transform", `translate(0,${HEADER_HEIGHT - scrollTop})`);
    this.svg.style.setProperty("--scrolled", `${scrollLeft}px`);
    const { hovered } = this.selection;
    const top = HEADER_HEIGHT - scrollTop + ((hovered && body.topOf(hovered)) ?? NaN);
    const inSight = top + BARS_TOP >= HEADER_HEIGHT && top + BARS_TOP < clientHeight;
    refill(this.links, ...drawLinks(this.selection, grid, inSight ? top : undefined, scrollLeft));
  }

  private reveal(point: Point): void {
    const [{ scrollTop, clientHeight }, body] = [this.scroller, this.parts?.body];
    const top = body?.topOf(point);
    if (!body || top === undefined) return;
    const lowest = top + body.heightOf(point) - (clientHeight - HEADER_HEIGHT);
    this.scroller.scrollTop = Math.min(top, Math.max(scrollTop, lowest));
    this.draw();
  }

  private visit(point: Point): void {
    this.reveal(point);
    const label = this.svg.querySelector(".hovered .pinned");
    if (label && this.parts) showTooltip(label, explainPoint(this.parts.grid.model, point));
  }

  /** In a matrix the pointer is on the other point of that bar; elsewhere it is on the row's own. */
  private under(event: MouseEvent): { point: Point; explain: () => HTMLElement } | undefined {
    const [[x, y], { scrollTop, scrollLeft }] = [pointer(event, this.svg), this.scroller];
    const depth = y - HEADER_HEIGHT + scrollTop;
    const own = this.parts?.body.pointAt(depth);
    if (!this.parts || !own || y < HEADER_HEIGHT) return undefined;
    const { grid, body } = this.parts;
    const bar = x - scrollLeft > grid.labelWidth ? grid.barAt(x) : undefined;
    const line = grid.model.attributes[Math.floor((depth - (body.topOf(own) ?? 0) - ROW_HEIGHT) / LINE_HEIGHT)];
    const other = bar ? leader(own, bar.column, bar.points, line) : own;
    if (!bar || other === own) return { point: own, explain: () => explainPoint(grid.model, own) };
    return { point: line ? other : own, explain: () => explainBar(own, other, bar.column, bar.points.length, line) };
  }

  private look(event: PointerEvent): void {
    const target = event.buttons === 0 ? this.under(event) : undefined;
    if (event.buttons === 0) this.selection.hover(target?.point);
    // The names and their buttons need no pop-up over the cells.
    const onName = event.target instanceof Element && event.target.closest(".pinned");
    if (target && !onName) showTooltip({ clientX: event.clientX, clientY: event.clientY + 30 }, target.explain());
    else hideTooltip();
  }
}
