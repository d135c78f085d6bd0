// The projection view: the skyline's glyphs, laid out by t-SNE.

import { pointer, select, zoom, zoomIdentity, type D3ZoomEvent } from "d3";
import { chip, find, listen, onResize, refill } from "../../common/dom";
import { formatNumber } from "../../common/format";
import { key, showLegend, swatch } from "../../common/legend";
import { hideTooltip, showTooltip } from "../../common/tooltip";
import { steerByKeys } from "../keyboard";
import type { Point } from "../model";
import { differenceKey, RUNNER_UP, scoreKey } from "../palette";
import type { Selection } from "../selection";
import { url } from "../state";
import { drawGlyph, explainGlyph, glyphOf } from "./glyph";
import { Scene } from "./scene";

/** Up to this many glyphs are separated unless the user says otherwise. */
const FEW = 400;

export class ProjectionView {
  private readonly card = find("#projection", HTMLElement);
  private readonly surface = find("#projection .body svg", SVGSVGElement);
  private readonly zoomer = zoom<SVGSVGElement, unknown>().scaleExtent([1, 60]).clickDistance(4);
  private readonly scene: Scene;
  /** What the canvas shows. A click changes neither, and so need not repaint it. */
  private painted: { focus?: Point; shortlist?: Set<Point> } = {};
  private frame = 0;

  constructor(private readonly selection: Selection) {
    this.scene = new Scene(selection, find("#projection canvas", HTMLCanvasElement), this.surface);
    selection.on("model", () => {
      this.scene.shapeGlyphs();
      this.painted.focus = selection.focus;
      this.arrange();
    });
    selection.on("positions", () => this.arrange());
    selection.on("marks", () => this.remark());
    selection.on("hover", () => this.scene.mark());
    url.onChange((changed) => {
      if (changed.has("separate")) this.arrange();
      if (changed.has("zoom")) this.applyZoom();
    });
    onResize(this.surface, () => this.arrange());
    find("#separate", HTMLElement).addEventListener("click", () => url.set({ separate: !this.separated }));
    this.followZoom();
    this.followPointer();
    const byScore = () => this.scene.layout.placed.map(({ point }) => point).reverse();
    steerByKeys(this.surface, selection, byScore, (point) => this.visit(point));
  }

  /** Runs `save` while the glyphs are in the SVG too. */
  asVectors(save: () => void): void {
    this.surface.prepend(this.scene.vectors());
    save();
    this.scene.mark();
  }

  private get separated(): boolean {
    return url.now.separate ?? (this.selection.model?.points.length ?? 0) <= FEW;
  }

  private arrange(): void {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (width === 0) return;
    this.scene.layout.arrange(this.selection.model?.points ?? [], this.selection.positions, width, height);
    if (this.separated) this.scene.layout.separate(width, height, () => this.repaint());
    this.zoomer.translateExtent([
      [0, 0],
      [width, height],
    ]);
    find("#separate", HTMLElement).ariaPressed = String(this.separated);
    this.card.ariaBusy = "true";
    this.applyZoom();
    this.describe();
  }

  private remark(): void {
    const [{ focus, shortlist }, before] = [this.selection, this.painted];

    if (focus !== before.focus) this.scene.shapeGlyphs();
    if (focus !== before.focus || shortlist !== before.shortlist) this.repaint();
    this.scene.mark();
    this.describe();
  }

  private repaint(): void {
    this.painted = { focus: this.selection.focus, shortlist: this.selection.shortlist };
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.scene.paint();
      this.scene.mark();
      this.card.ariaBusy = String(!this.selection.model || this.selection.settling || this.scene.layout.moving);
    });
  }

  private describe(): void {
    const { model, focus, settling } = this.selection;
    const note = focus ? chip(`Focus: ${focus.id}`, () => url.set({ focus: null })) : "t-SNE: alike points lie close";
    refill(find("#projection .note", HTMLElement), settling && !focus ? "t-SNE is settling…" : note);
    const example = model?.points.find(({ layer }) => layer === 1) ?? model?.points[0];
    if (!model || !example) return;
    const sectors = key(
      [drawGlyph(glyphOf(model, example, undefined), 6, 6, 7)],
      "A sector per attribute: longer is better",
    );
    showLegend(
      this.card,
      focus ? differenceKey("Against the focus:") : sectors,
      !focus && model.rankedCount > model.skylineSize && swatch(RUNNER_UP, "Runner-up"),
      scoreKey(formatNumber(model.topScore)),
    );
  }

  private applyZoom(): void {
    const [[k, x, y], { clientWidth, clientHeight }] = [url.now.zoom, this.surface];
    this.zoomer.transform(select(this.surface), zoomIdentity.translate(x * clientWidth, y * clientHeight).scale(k));
  }

  private rememberZoom(): void {
    const [{ k, x, y }, { clientWidth, clientHeight }] = [this.scene.zoom, this.surface];
    const short = (value: number) => Number(value.toFixed(4));
    url.set({ zoom: [short(k), short(x / clientWidth), short(y / clientHeight)] }, "replace");
  }

  private followZoom(): void {
    this.zoomer.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.scene.zoom = transform;
      this.repaint();
    });
    this.zoomer.on("end", ({ sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (sourceEvent) queueMicrotask(() => this.rememberZoom());
    });
    select(this.surface).call(this.zoomer).on("dblclick.zoom", null);
    for (const [id, factor] of [
      ["#zoom-in", 2],
      ["#zoom-out", 0.5],
    ] as const) {
      find(id, HTMLElement).addEventListener("click", () => {
        this.zoomer.scaleBy(select(this.surface), factor);
        this.rememberZoom();
      });
    }
  }

  private followPointer(): void {
    const { selection, surface } = this;
    const under = (event: MouseEvent) => this.scene.pointAt(pointer(event, surface));
    const look = (point?: Point) => {
      if (point === selection.hovered) return;
      selection.hover(point);
      surface.style.cursor = point ? "pointer" : "";
      if (point) this.explain(point);
      else hideTooltip();
    };
    let comparedBefore = url.now.compared;
    listen(surface, {
      pointermove: (event) => look(event.buttons === 0 ? under(event) : selection.hovered),
      pointerleave: () => look(),
      click: (event) => {
        const point = under(event);
        if (event.detail <= 1) comparedBefore = url.now.compared;
        if (point) selection.pick(point);
      },
      // Its first click has already picked the point, since waiting for a second would make every click slow.
      dblclick: (event) => {
        const point = under(event);
        const focus = point && point !== selection.focus ? point.row : null;
        url.set({ compared: comparedBefore, focus }, comparedBefore === url.now.compared ? "push" : "replace");
      },
    });
  }

  private visit(point: Point): void {
    const placed = this.scene.layout.placed.find((other) => other.point === point);
    if (placed) this.zoomer.translateTo(select(this.surface), placed.x, placed.y);
    this.rememberZoom();
    this.scene.mark();
    this.explain(point);
  }

  private explain(point: Point): void {
    const [{ model, focus }, glyph] = [this.selection, this.surface.querySelector(".hovered")];
    if (model && glyph) showTooltip(glyph, explainGlyph(model, point, focus));
  }
}
