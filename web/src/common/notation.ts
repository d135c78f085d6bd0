// How the numbers of a column are written for people: in its unit, or as the dates or names that they stand for.

import { formatExact, formatShort } from "./format";
import type { Column } from "./routes";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
export const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** The months or weekdays that the server numbers from 1, if the column holds such. */
export function calendarOf({ goal, example }: Column): string[] | undefined {
  if (goal.scale !== "calendar") return undefined;
  return WEEKDAYS.some((day) => example?.trim().toLowerCase().startsWith(day.toLowerCase())) ? WEEKDAYS : MONTHS;
}

/** `05:25` for 325. */
function asClock(minutes: number): string {
  const seconds = Math.round(Math.abs(minutes) * 60);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, ...(seconds % 60 ? [seconds % 60] : [])];
  return (minutes < 0 ? "-" : "") + parts.map((part) => String(part).padStart(2, "0")).join(":");
}

export class Notation {
  /** Empty if the cells state none. */
  readonly unit: string;
  /** Whether its numbers are minutes that the file writes as `05:25`. */
  readonly isClock: boolean;
  readonly isTime: boolean;
  /** What stands for 0, 1, 2 and so on. */
  readonly levels?: (string | undefined)[];

  /** `order` is the one that the user gave its categories. */
  constructor(column: Column | undefined, order?: string[]) {
    const unit = column?.goal.scale === "numbers" ? column.goal.unit : null;
    const calendar = column && calendarOf(column);
    this.isClock = unit === "minutes" && /^-?\d+:\d\d(:\d\d)?( ?[ap]m)?$/i.test(column?.example?.trim() ?? "");
    this.isTime = column?.goal.scale === "times";
    this.unit = this.isClock ? "h:mm" : (unit ?? "");
    this.levels =
      order ?? (column?.goal.scale === "levels" ? column.goal.levels : calendar && [undefined, ...calendar]);
  }

  /** `rent (£ pcm)`. */
  title(name: string): string {
    return this.unit ? `${name} (${this.unit})` : name;
  }

  format(value: number, style = formatExact): string {
    if (this.isClock) return asClock(value);
    if (this.isTime) return new Date(value / 1000).toISOString().replace(/T00:00:00\.000Z$|\.\d+Z$/, "");
    return this.levels?.[Math.round(value)] ?? style(value);
  }

  formatShort(value: number): string {
    return this.format(value, formatShort);
  }
}
