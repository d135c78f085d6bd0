// Reads the numbers and dates that people type. What could mean two things is refused, with how to write it.

import { MONTHS } from "./notation";

/** `1200`, `1,200.50`, `1e6`, or `05:25` as minutes. It throws if the text is none of those. */
export function readNumber(text: string): number {
  if (/^-\d+:/.test(text)) return -readNumber(text.slice(1));
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock) return Number(clock[1]) * 60 + Number(clock[2]) + Number(clock[3] ?? 0) / 60;
  const plain = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) ? text.replaceAll(",", "") : text;
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
  throw new Error(`\`${text}\` is no number. Write one such as 1250.5, without a unit`);
}

function monthNumber(name: string): number {
  return 1 + MONTHS.findIndex((month) => name.toLowerCase().startsWith(month.toLowerCase()));
}

function iso(parts: number[]): string {
  return parts.map((part) => String(part).padStart(2, "0")).join("-");
}

/** The year, and the month and day if they are given. */
function partsOf(date: string): number[] | undefined {
  const words = date.split(/[\s,./-]+/).map((word) => word.replace(/(?<=\d)(st|nd|rd|th)$/i, ""));
  const [year, isYear] = [Number(words.at(-1)), (word = "") => /^\d{4}$/.test(word)];
  if (isYear(words[0])) return words.length <= 3 ? words.map(Number) : undefined;
  if (!isYear(words.at(-1)) || words.length > 3) return undefined;
  const rest = words.slice(0, -1);
  const name = rest.find((word) => monthNumber(word) > 0);
  if (name) return [year, monthNumber(name), ...rest.filter((word) => word !== name).map(Number)];
  const [first = NaN, second] = rest.map(Number);
  if (second === undefined) return [year, first];
  if (first > 12 || first === second) return [year, second, first];
  if (second > 12) return [year, first, second];
  const readings = `${iso([year, second, first])} or ${iso([year, first, second])}`;
  throw new Error(`\`${date}\` may have its day or its month first. Write ${readings}`);
}

/** As ISO 8601, to as many parts as were typed: `2025-03`, `2025-03-15` or `2025-03-15T09:30`. Otherwise it throws. */
export function readDate(text: string): string {
  const [, date = "", hours, rest = ""] = /^(.*?)(?:(?:T|,? +)(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?))?$/.exec(text) ?? [];
  const parts = partsOf(date) ?? [NaN];
  const [year = NaN, month = 1, day = 1] = parts;
  const checked = new Date(Date.UTC(year, month - 1, day));
  const isDay = checked.getUTCMonth() === month - 1 && checked.getUTCDate() === day;
  if (isDay && hours === undefined) return iso(parts);
  const time = `${hours?.padStart(2, "0") ?? ""}${rest}`;
  if (isDay && parts.length === 3 && /^([01]\d|2[0-3])(:[0-5]\d)+(\.\d+)?$/.test(time)) return `${iso(parts)}T${time}`;
  throw new Error(`\`${text}\` is no date. Write one such as 2025-03-15, or 2025-03 for a month`);
}
