// The values of the column to cut: finding them, and naming them for people.
//
// With bins, a value is the start of one. People are shown its true ends: the last day of a bin of days, and otherwise
// the value that it stays under, as in `<20`.

import { utcDay } from "d3";
import { calendarOf, Notation } from "../common/notation";
import type { Column } from "../common/routes";
import { readDate, readNumber } from "../common/typed";

/** The position of the first value, and the one after the last. */
export type Window = [start: number, end: number];

const UNDER = "<";
const days = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });
const minutes = new Intl.DateTimeFormat("en", {
  dateStyle: "medium",
  timeStyle: "short",
  hourCycle: "h23",
  timeZone: "UTC",
});

function asDate(value: string): Date {
  return new Date(value.includes("T") ? `${value}Z` : value);
}

/** `2025-03` as its first moment, written as the server would. */
function padded(date: string): string {
  const full = date + "0000-01-01T00:00:00".slice(date.length);
  return full.replace(/T00:00:00$/, "");
}

export class Values {
  private readonly positions: Map<string, number>;
  private readonly kind: "days" | "minutes" | "times" | "numbers" | "text";
  private readonly notation: Notation;
  /** What 1, 2, 3 and so on stand for, if the column is of months or of ordered categories. */
  private readonly names?: string[];

  /** `binEnds` has the least value that is past each bin. */
  constructor(
    readonly all: string[],
    private readonly binEnds: string[] | null,
    column: Column | undefined,
  ) {
    this.positions = new Map(all.map((value, position) => [value, position]));
    this.notation = new Notation(column);
    this.names = column?.kind === "text" ? (column.order ?? calendarOf(column)) : undefined;
    const areAll = (pattern: RegExp) => [all, binEnds ?? []].every((texts) => texts.every((it) => pattern.test(it)));
    if (areAll(/^\d{4}-\d\d-\d\d$/)) this.kind = "days";
    else if (areAll(/^\d{4}-\d\d-\d\d(T\d\d:\d\d:00)?$/)) this.kind = "minutes";
    else if (areAll(/^\d{4}-\d\d-\d\d(T|$)/)) this.kind = "times";
    else this.kind = column?.kind === "number" || this.names ? "numbers" : "text";
  }

  get isBinned(): boolean {
    return this.binEnds !== null;
  }

  /** Whether a bin has a last value, as one of days has, and one of numbers has not. */
  get hasLast(): boolean {
    return !this.isBinned || this.kind === "days";
  }

  at(position: number): string {
    return this.all[position] ?? "";
  }

  /** -1 if there is no such value. */
  positionOf(value: string): number {
    return this.positions.get(value) ?? -1;
  }

  /** The least value that is past the bin. Empty without bins. */
  until(position: number): string {
    return this.binEnds?.[position] ?? "";
  }

  /** Where the value or bin at `position` ends, as `between` takes it. */
  last(position: number): string {
    if (!this.isBinned) return this.at(position);
    if (!this.hasLast) return UNDER + this.until(position);
    return utcDay
      .offset(asDate(this.until(position)), -1)
      .toISOString()
      .slice(0, 10);
  }

  /** As it would be typed or saved: `05:25` for 325, and `Mar` for 3. */
  plain(value: string): string {
    if (this.kind !== "numbers") return value;
    if (value.startsWith(UNDER)) return UNDER + this.plain(value.slice(1));
    return this.names?.[Number(value) - 1] ?? (this.notation.isClock ? this.notation.format(Number(value)) : value);
  }

  /** Of a value, or of an end. */
  label(value: string): string {
    if (this.kind === "text") return value;
    if (value.startsWith(UNDER)) return `${this.kind === "numbers" ? "under" : "before"} ${this.label(value.slice(1))}`;
    return this.dateFormat?.format(asDate(value)) ?? this.plain(value).replace(/(?<=\d)T(?=\d)/, " ");
  }

  span([start, end]: Window): string {
    const [first, last] = [this.at(start), this.last(end - 1)];
    if (first === last) return this.label(first);
    if (!this.hasLast) return `${this.label(first)} to ${this.label(last)}`;
    const dates = this.dateFormat?.formatRange(asDate(first), asDate(last)).replace(/\s/g, " ");
    return dates ?? `${this.label(first)} – ${this.label(last)}`;
  }

  /** An end as it was typed, as `between` takes it. If it cannot be read, this throws with how to write it. */
  read(text: string): string {
    if (text === "" || this.kind === "text") return text;
    if (text.startsWith(UNDER)) return UNDER + this.read(text.slice(1).trim());
    if (this.names) return String(this.numberOfName(text, this.names));
    if (this.positions.has(text)) return text;
    return this.kind === "numbers" ? String(readNumber(text)) : readDate(text);
  }

  /** The same for an end in the URL, where a category goes by its number, even if its name is another. */
  readStored(text: string): string {
    return this.names && /^<?\d+$/.test(text) ? text : this.read(text);
  }

  /** The values between two ends, which need not be values themselves. An empty end is open. */
  between(from: string, to: string): Window | undefined {
    const reachesFrom = (value: string, position: number) =>
      this.isBinned ? this.compare(this.until(position), this.startOf(from), true) > 0 : this.compare(value, from) >= 0;
    const isUpTo = (value: string) =>
      this.kind !== "text" && to.startsWith(UNDER)
        ? this.compare(value, this.startOf(to.slice(1)), true) < 0
        : this.compare(value, to) <= 0;
    const start = from ? (this.positions.get(from) ?? this.all.findIndex(reachesFrom)) : 0;
    // A day stands for all its hours, though its first moment may be a value too.
    const exactLast = this.kind === "numbers" || this.kind === "text" ? this.positions.get(to) : undefined;
    const last = to ? (exactLast ?? this.all.findLastIndex(isUpTo)) : this.all.length - 1;
    return start >= 0 && start <= last ? [start, last + 1] : undefined;
  }

  /** The inverse of `between`. */
  endsOf([start, end]: Window): { from: string; to: string } {
    const last = this.last(end - 1);
    const isMidnight = this.kind !== "days" && /^\d{4}-\d\d-\d\d$/.test(last);
    return { from: this.at(start), to: isMidnight ? `${last}T00:00:00` : last };
  }

  /** Where a value lies on an axis. NaN for text. */
  place(value: string): number {
    if (this.kind === "text") return NaN;
    return this.kind === "numbers" ? Number(value) : asDate(value).getTime();
  }

  private numberOfName(text: string, names: string[]): number {
    const [wanted, lower] = [text.toLowerCase(), names.map((name) => name.toLowerCase())];
    // A month's name may be written out.
    const at = lower.includes(wanted)
      ? lower.indexOf(wanted)
      : lower.findIndex((it) => /^\p{L}{3}$/u.test(it) && wanted.startsWith(it));
    if (at < 0) throw new Error(`\`${text}\` is none of the values. Write one of ${names.join(", ")}`);
    return at + 1;
  }

  private get dateFormat(): Intl.DateTimeFormat | undefined {
    return this.kind === "days" ? days : this.kind === "minutes" ? minutes : undefined;
  }

  private startOf(end: string): string {
    return this.kind === "numbers" ? end : padded(end);
  }

  /** Unless it is to be `strict`, a month stands for all its days, and a day for all its hours. */
  private compare(value: string, end: string, strict = false): number {
    if (this.kind === "numbers") return Number(value) - Number(end);
    const whole = this.kind !== "text" && !strict && !value.includes("T") ? `${value}T00:00:00` : value;
    return (strict ? whole === end : whole.startsWith(end)) ? 0 : whole < end ? -1 : 1;
  }
}
