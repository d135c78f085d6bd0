// The values of the column to cut: finding them, and naming them for people.

import type { Column } from "../common/routes";

/** The position of the first value, and the one after the last. */
export type Window = [start: number, end: number];

const days = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });

export class Values {
  private readonly positions: Map<string, number>;
  private readonly areDays: boolean;

  constructor(
    readonly all: string[],
    private readonly kind: Column["kind"],
  ) {
    this.positions = new Map(all.map((value, position) => [value, position]));
    this.areDays = kind === "time" && all.every((value) => /^\d{4}-\d\d-\d\d$/.test(value));
  }

  at(position: number): string {
    return this.all[position] ?? "";
  }

  /** -1 if there is no such value. */
  positionOf(value: string): number {
    return this.positions.get(value) ?? -1;
  }

  label(position: number): string {
    return this.areDays ? days.format(new Date(this.at(position))) : this.at(position);
  }

  span([start, end]: Window): string {
    if (end - start === 1) return this.label(start);
    if (!this.areDays) return `${this.label(start)} – ${this.label(end - 1)}`;
    return days.formatRange(new Date(this.at(start)), new Date(this.at(end - 1))).replace(/\s/g, " ");
  }

  /** The values between two ends, which need not be values themselves. An empty end is open. */
  between(from: string, to: string): Window | undefined {
    const start = this.positions.get(from) ?? this.all.findIndex((value) => !from || this.compare(value, from) >= 0);
    const last = this.positions.get(to) ?? this.all.findLastIndex((value) => !to || this.compare(value, to) <= 0);
    return start >= 0 && start <= last ? [start, last + 1] : undefined;
  }

  /** The inverse of `between`. */
  ends([start, end]: Window): { from: string; to: string } {
    return { from: start > 0 ? this.at(start) : "", to: end < this.all.length ? this.at(end - 1) : "" };
  }

  private compare(value: string, end: string): number {
    if (this.kind === "number") return Number(value) - Number(end);
    // A month stands for all its days, and a day for all its hours.
    return value.startsWith(end) ? 0 : value < end ? -1 : 1;
  }
}
