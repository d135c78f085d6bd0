// Draws the glyphs. Thousands of them go on a canvas; the few that are marked go on the SVG above it.

import { least, zoomIdentity } from "d3";
import { category } from "../../common/colours";
import { refill, shape } from "../../common/dom";
import type { Point, Position } from "../model";
import { ACCENT, INK } from "../palette";
import type { Selection } from "../selection";
import { drawGlyph, glyphOf, type Glyph } from "./glyph";
import { enlarged, Layout, type Placed } from "./layout";
import { nameTags } from "./names";

const [OPACITY, GREYED_OPACITY] = [0.9, 0.14];

export class Scene {
  readonly layout = new Layout();
  zoom = zoomIdentity;
  private glyphs = new Map<Point, (Glyph[number] & { path: Path2D })[]>();

  constructor(
    private readonly selection: Selection,
    private readonly canvas: HTMLCanvasElement,
    private readonly overlay: SVGSVGElement,
  ) {}

  /** Glyphs grow more slowly than the gaps between them, so zooming in pulls them apart. */
  private get radius(): number {
    return Math.min(48, this.layout.radius * this.zoom.k ** 0.7);
  }

  shapeGlyphs(): void {
    const { model, focus } = this.selection;
    const paths = (glyph: Glyph) => glyph.map((part) => ({ ...part, path: new Path2D(part.d) }));
    this.glyphs = new Map(model?.points.map((point) => [point, paths(glyphOf(model, point, focus))]));
  }

  locate(point: Point | undefined): Position | undefined {
    const placed = this.layout.placed.find((other) => other.point === point);
    return placed && this.zoom.apply([placed.x, placed.y]);
  }

  pointAt(spot: Position): Point | undefined {
    const [x, y] = this.zoom.invert(spot);
    const distance = (placed: Placed) => Math.hypot(placed.x - x, placed.y - y) * this.zoom.k;
    const nearest = least(this.layout.placed, distance);
    return nearest && distance(nearest) <= this.radius + 3 ? nearest.point : undefined;
  }

  paint(): void {
    const { canvas, radius } = this;
    const scale = devicePixelRatio;
    [canvas.width, canvas.height] = [canvas.clientWidth * scale, canvas.clientHeight * scale];
    const context = canvas.getContext("2d");
    if (!context) return;
    for (const { point, x, y, opacity } of this.inSight()) {
      context.setTransform(radius * scale, 0, 0, radius * scale, x * scale, y * scale);
      context.globalAlpha = opacity;
      for (const { path, fill } of this.glyphs.get(point) ?? []) {
        context.fillStyle = fill;
        context.fill(path);
      }
    }
  }

  /** What the canvas shows, as SVG. */
  vectors(): SVGGElement {
    const drawn = this.inSight().map(({ point, x, y, opacity }) => {
      const glyph = (this.glyphs.get(point) ?? []).map(({ d, fill }) => ({ d, fill }));
      return shape("g", { opacity }, shape("title", {}, point.id), drawGlyph(glyph, x, y, this.radius));
    });
    return shape("g", {}, ...drawn);
  }

  mark(): void {
    const { model, compared, focus, hovered, search } = this.selection;
    const rings = new Map<Point | undefined, string>([
      [model?.point(search?.row ?? null), ACCENT],
      [focus, ACCENT],
      ...compared.map((point, at) => [point, category(at)] as const),
    ]);
    const marked = [...rings].flatMap(([point, colour]) => this.ringed(point, colour, this.radius));
    const names = nameTags(
      marked,
      model?.names.points,
      this.radius + 3,
      this.canvas.clientWidth,
      this.canvas.clientHeight,
    );
    const [large] = this.ringed(hovered, rings.get(hovered) ?? INK, enlarged(this.radius));
    large?.drawing.classList.add("hovered");
    refill(
      this.overlay,
      ...marked.map(({ drawing }) => drawing),
      ...names.map(({ point, tag }) => point !== hovered && tag),
      large?.drawing,
    );
  }

  private ringed(point: Point | undefined, stroke: string, radius: number) {
    const [{ model, focus }, spot] = [this.selection, this.locate(point)];
    if (!model || !point || !spot) return [];
    const [x, y] = spot;
    const ring = shape("circle", { cx: x, cy: y, r: radius + 2, fill: "#fff", stroke, "stroke-width": 2 });
    return [{ point, x, y, drawing: shape("g", {}, ring, drawGlyph(glyphOf(model, point, focus), x, y, radius)) }];
  }

  /** The greyed ones first, so that the shortlist lies on top. */
  private inSight(): (Placed & { opacity: number })[] {
    const [{ clientWidth, clientHeight }, { radius, zoom }] = [this.canvas, this];
    return this.layout.placed
      .map(({ point, x, y }) => {
        const opacity = this.selection.shortlist.has(point) ? OPACITY : GREYED_OPACITY;
        return { point, x: zoom.applyX(x), y: zoom.applyY(y), opacity };
      })
      .filter(({ x, y }) => x > -radius && y > -radius && x < clientWidth + radius && y < clientHeight + radius)
      .sort((a, b) => a.opacity - b.opacity);
  }
}
