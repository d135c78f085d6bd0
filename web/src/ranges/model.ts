// The server's answers, and what the views derive from them.

import { extent, interpolateYlGnBu, quantize } from "d3";
import { category } from "../common/colours";
import { counted } from "../common/format";
import type { Notation } from "../common/notation";
import type { Column, CutAnswer, DataRange, DomainAnswer, Members, Subject } from "../common/routes";
import { url } from "./state";
import type { Values, Window } from "./values";

export interface Model {
  subject: Subject;
  /** The one to cut. */
  column: Column | undefined;
  /** Of the two goals. */
  notations: Notation[];
  domain: DomainAnswer;
  values: Values;
  window: Window;
  members: Members;
  cut: CutAnswer;
}

type Ranked = Pick<DataRange, "interestingness">;

const shade = (share: number) => interpolateYlGnBu(0.42 + 0.52 * share);
export const SHADES = quantize(shade, 9);
export const percent = new Intl.NumberFormat("en", { style: "percent", maximumSignificantDigits: 3 });

/** The colour of a range, and one for words on it. */
export function coloursOf(all: Ranked[], range: Ranked): { fill: string; ink: string } {
  const [least = 0, most = 0] = extent(all, (other) => other.interestingness);
  const share = most > least ? (range.interestingness - least) / (most - least) : 1;
  return { fill: shade(share), ink: share > 0.36 ? "#fff" : "#171a2b" };
}

/** The warm colours come first, since the blues and greens resemble those of interestingness. */
export function overlayColour(place: number): string {
  return category([1, 3, 0, 5, 2, 4][place] ?? place);
}

export function spanOf({ values }: Model, range: DataRange): string {
  return values.span([range.start, range.end]);
}

export function nameOf(model: Model, range: DataRange): string {
  return `#${range.rank} · ${spanOf(model, range)}`;
}

/** `12 values`, or `12 bins`. */
export function countOf({ values }: Pick<Model, "values">, count: number): string {
  return counted(count, values.isBinned ? "bin" : "value");
}

/** A goal's name, with its unit. */
export function titleOf({ subject, notations }: Model, goal: 0 | 1): string {
  return notations[goal]?.title(subject.goals[goal].column) ?? "";
}

export function standingOf({ cut, values }: Model, range: DataRange): string {
  const most = Math.max(...cut.ranges.map((other) => other.interestingness));
  const ratio = range.interestingness / most;
  const share =
    range.rank === 1 ? "most interesting" : `${ratio > 0.999 ? "over 99.9%" : percent.format(ratio)} of the best`;
  return `${countOf({ values }, range.end - range.start)} · ${range.interestingness > 0 ? share : "covers no area"}`;
}

export function holds({ values }: Model, range: DataRange, value: string): boolean {
  const position = values.positionOf(value);
  return position >= range.start && position < range.end;
}

/** The ranges that the user chose to overlay, in the order of choosing. */
export function overlaid(model: Model): DataRange[] {
  const holders = url.now.overlay.flatMap((value) => model.cut.ranges.filter((range) => holds(model, range, value)));
  return [...new Set(holders)];
}
