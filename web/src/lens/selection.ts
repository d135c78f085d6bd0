// The selection that links the views. They change it here, and redraw when told.

import { Latest, post } from "../common/api";
import { showFailure } from "../common/messages";
import type { Why } from "../common/routes";
import { remember } from "./marks";
import type { Attribute, Model, Point, Position } from "./model";
import { toggled, url } from "./state";

export const MOST_COMPARED = 4;

interface Topics {
  /** A new skyline, or a new order of its attributes. */
  model: [];
  positions: [];
  /** Which points are in the shortlist, compared or in focus. */
  marks: [];
  hover: [];
  /** A point to scroll to. */
  reveal: [Point];
}

export class Selection {
  model?: Model;
  /** By place, within the unit square. */
  positions: Position[] = [];
  settling = false;
  hovered?: Point;
  /** The row that was searched for, and where it stands. */
  search?: Why;
  /** With ties it may hold rows outside the skyline. */
  subspaceRows?: number[];
  /** The points that pass every term, such as a brush. It is a new set only when those change. */
  shortlist = new Set<Point>();
  private readonly listeners: { [Topic in keyof Topics]: ((...details: Topics[Topic]) => void)[] } = {
    model: [],
    positions: [],
    marks: [],
    hover: [],
    reveal: [],
  };
  private readonly work = { subspace: new Latest(), search: new Latest() };

  constructor() {
    url.onChange((changed) => {
      if (changed.has("subspace")) this.findSubspace();
      if (changed.has("found")) this.findDominators();
      if (changed.has("brushes") || changed.has("subspace") || changed.has("found")) this.narrow();
      else if (changed.has("compared") || changed.has("focus")) this.emit("marks");
    });
  }

  on<Topic extends keyof Topics>(topic: Topic, listener: (...details: Topics[Topic]) => void): void {
    this.listeners[topic].push(listener);
  }

  emit<Topic extends keyof Topics>(topic: Topic, ...details: Topics[Topic]): void {
    for (const listener of this.listeners[topic]) listener(...details);
  }

  adopt(model: Model | undefined): void {
    this.model = model;
    this.hovered = undefined;
    this.findSubspace();
    this.findDominators();
    this.shortlist = this.passing();
    this.emit("model");
  }

  get compared(): Point[] {
    return [...new Set(url.now.compared)].flatMap((row) => this.model?.point(row) ?? []).slice(-MOST_COMPARED);
  }

  get focus(): Point | undefined {
    return this.model?.point(url.now.focus);
  }

  /** Those of its attributes that are on. */
  get subspace(): string[] {
    return url.now.subspace.filter((name) => this.model?.attribute(name));
  }

  brushOf(attribute: Attribute): [low: number, high: number] | undefined {
    const brush = url.now.brushes.find(([name]) => name === attribute.name);
    return brush && [brush[1], brush[2]];
  }

  hover(point: Point | undefined): void {
    if (point === this.hovered) return;
    this.hovered = point;
    this.emit("hover");
  }

  /** What a click does in every view. When the comparison is full, its oldest point leaves. */
  pick(point: Point): void {
    const rows = this.compared.map(({ row }) => row);
    if (!rows.includes(point.row)) url.set({ compared: [...rows, point.row].slice(-MOST_COMPARED) });
    this.emit("reveal", point);
  }

  unpick(point: Point): void {
    url.set({ compared: url.now.compared.filter((row) => row !== point.row) });
  }

  toggleFocus(point: Point): void {
    url.set({ focus: this.focus === point ? null : point.row });
  }

  toggleExpanded(point: Point): void {
    url.set({ expanded: toggled(url.now.expanded, point.row) });
    this.emit("reveal", point);
  }

  exclude({ row, id }: { row: number; id: string }): void {
    if (url.now.excluded.some(([other]) => other === row)) return;
    url.set({ excluded: [...url.now.excluded, [row, id]], found: url.now.found === row ? null : url.now.found });
  }

  brush(attribute: Attribute, range: [number, number] | undefined, mode: "push" | "draft" = "push"): void {
    const brushes = url.now.brushes.filter(([name]) => name !== attribute.name);
    if (range) brushes.push([attribute.name, Math.min(...range), Math.max(...range)]);
    url.set({ brushes }, mode);
  }

  private passing(): Set<Point> {
    const hasPicks = this.model?.question.pick !== undefined;
    let points = (this.model?.points ?? []).filter(({ kept, pick }) => kept && !(hasPicks && pick === null));
    for (const attribute of this.model?.attributes ?? []) {
      const [low, high] = this.brushOf(attribute) ?? [-Infinity, Infinity];
      points = points.filter((point) => low <= attribute.value(point) && attribute.value(point) <= high);
    }
    const found = this.search?.found;
    const dominators = found?.skyline === false && this.model?.isOwnGroup(found.group) && this.search?.dominators;
    for (const rows of [this.subspaceRows, dominators].flatMap((rows) => (rows ? new Set(rows) : []))) {
      points = points.filter((point) => rows.has(point.row));
    }
    return new Set(points);
  }

  private narrow(): void {
    this.shortlist = this.passing();
    this.emit("marks");
  }

  private findSubspace(): void {
    const { model, subspace: attributes } = this;
    this.work.subspace.cancel();
    this.subspaceRows = undefined;
    if (!model || attributes.length === 0) return;
    this.work.subspace.run(
      async (signal) => {
        this.subspaceRows = (await post("lens/subspace", { question: model.question, attributes }, signal)).rows;
        this.narrow();
      },
      (message) => showFailure(`The subspace is not applied: ${message}`),
    );
  }

  private findDominators(): void {
    const [model, row] = [this.model, url.now.found];
    this.work.search.cancel();
    this.search = undefined;
    if (!model || row === null) return;
    this.work.search.run(
      async (signal) => {
        this.search = await post("lens/why", { question: model.question, row }, signal);
        remember(model.question, [this.search]);
        url.set({}, "replace");
        this.narrow();
        const point = model.point(row);
        if (point) this.emit("reveal", point);
      },
      (message) => showFailure(`The search is not applied: ${message}`),
    );
  }
}
