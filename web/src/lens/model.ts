// The server's answer, arranged for drawing. Everywhere, "better" is right, up or outwards.

import { extent, max, sum } from "d3";
import { Names } from "../common/fitting";
import { Notation } from "../common/notation";
import type { AttributeAnswer, Column, Question, SkylineAnswer, SkylinePoint } from "../common/routes";
import { same } from "../common/url";

export type Position = [x: number, y: number];

export interface Point extends SkylinePoint {
  /** Where it stands in each attribute's lists. */
  place: number;
  /** Of its standardised values. */
  total: number;
}

export function groupName(key: string[]): string {
  return key.map((value) => value || "(empty)").join(", ");
}

/** Its layer and its pick, where it has one that is worth a word. */
export function standingsOf({ layer, pick }: Point): string[] {
  return [...(layer > 1 ? [`layer ${layer}`] : []), ...(pick === null ? [] : [`pick ${pick}`])];
}

function share(value: number, from: number, to: number): number {
  return from === to ? 0.5 : (value - from) / (to - from);
}

export class Attribute {
  readonly name: string;
  readonly maximise: boolean;
  /** Over all rows. */
  readonly worst: number;
  readonly best: number;
  /** Heights up to 1, from worst to best. */
  readonly density: number[];
  /** The points that are shown, from worst to best. */
  readonly sorted: Point[];
  private readonly skylineSpan: [number, number];

  constructor(
    private readonly answer: AttributeAnswer,
    points: Point[],
    readonly notation: Notation,
  ) {
    const { least, most, counts } = answer.distribution;
    this.name = answer.name;
    this.maximise = answer.maximise;
    [this.worst, this.best] = this.maximise ? [least, most] : [most, least];
    const tallest = max(counts) ?? 1;
    this.density = (this.maximise ? counts : counts.toReversed()).map((count) => count / tallest);
    this.sorted = points.toSorted((a, b) => this.rank(b) - this.rank(a));
    const [low = 0, high = 0] = extent(answer.standard);
    this.skylineSpan = [low, high];
  }

  value(point: Point): number {
    return this.answer.values[point.place] ?? NaN;
  }

  /** Its cell, as the file has it. */
  written(point: Point): string {
    return this.answer.written[point.place]?.trim() ?? "";
  }

  /** In standard deviations over the points, where more is better. */
  standard(point: Point): number {
    return this.answer.standard[point.place] ?? NaN;
  }

  /** 1 is the best of the skyline. */
  rank(point: Point): number {
    return this.answer.ranks[point.place] ?? NaN;
  }

  /** 0 for the worst value of all rows, 1 for the best. */
  merit(value: number): number {
    return share(value, this.worst, this.best);
  }

  /** 0 for the worst value of the skyline, 1 for the best. */
  standing(point: Point): number {
    return share(this.standard(point), ...this.skylineSpan);
  }

  /** Names only the categories that lie inside. */
  formatSpan([low, high]: [number, number]): string {
    const ends = this.notation.levels ? [Math.ceil(low), Math.floor(high)] : [low, high];
    return ends.map((value) => this.notation.format(value)).join(" to ");
  }
}

export class Model {
  /** Those that no filter hides. */
  readonly points: Point[];
  /** In the user's order. */
  attributes: Attribute[];
  readonly skylineSize: number;
  /** With the further layers, and with those that are hidden. */
  readonly rankedCount: number;
  /** Shorten the labels of the points, and the names of the attributes. */
  readonly names: { points: Names; attributes: Names };
  readonly topScore: number;
  private readonly byRow: Map<number, Point>;

  constructor(
    readonly question: Question,
    readonly answer: SkylineAnswer,
    columns: Column[],
  ) {
    const total = (place: number) => sum(answer.attributes, ({ standard }) => standard[place]);
    this.points = answer.points.flatMap((point, place) =>
      point.shown ? { ...point, place, total: total(place) } : [],
    );
    const orders = new Map(Object.entries(question.orders));
    this.attributes = answer.attributes.map((attribute) => {
      const column = columns.find(({ name }) => name === attribute.name);
      return new Attribute(attribute, this.points, new Notation(column, orders.get(attribute.name)));
    });
    this.skylineSize = answer.points.filter(({ layer }) => layer === 1).length;
    this.rankedCount = answer.points.length;
    this.names = {
      points: new Names(this.points.map(({ id }) => id)),
      attributes: new Names(answer.attributes.map(({ name }) => name)),
    };
    this.topScore = Math.max(1, max(this.points, (point) => point.score) ?? 0);
    this.byRow = new Map(this.points.map((point) => [point.row, point]));
  }

  /** Whether a row of that group is compared with the points. */
  isOwnGroup(key: string[]): boolean {
    return same(key, this.answer.groups[this.answer.group]?.key);
  }

  point(row: number | null): Point | undefined {
    return row === null ? undefined : this.byRow.get(row);
  }

  attribute(name: string): Attribute | undefined {
    return this.attributes.find((attribute) => attribute.name === name);
  }
}

/** δ: how far `other` is ahead of `own`. */
export function difference(attribute: Attribute, own: Point, other: Point): number {
  return attribute.standard(other) - attribute.standard(own);
}

/** The sum of a point's standardised values over every attribute but one. */
export function elsewhere(attribute: Attribute, point: Point): number {
  return point.total - attribute.standard(point);
}

/** Δ: how far `other` is ahead of `own` in that sum. */
export function differenceElsewhere(attribute: Attribute, own: Point, other: Point): number {
  return elsewhere(attribute, other) - elsewhere(attribute, own);
}
