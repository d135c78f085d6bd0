// Makes text fit a drawing, since SVG neither wraps nor shortens it.

import { shape } from "./dom";

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

export function textWidth(text: string, size = 11, weight = 400): number {
  if (!ruler) return text.length * size * 0.6;
  ruler.font = `${weight} ${size}px Inter, Helvetica, Arial, sans-serif`;
  return ruler.measureText(text).width;
}

/** Shortens text to `width` pixels, at its end. */
export function fitted(text: string, width: number, size = 11, weight = 400): string {
  if (textWidth(text, size, weight) <= width) return text;
  const letters = Array.from(text.slice(0, Math.max(1, width / 2)));
  while (letters.length > 1 && textWidth(`${letters.join("")}…`, size, weight) > width) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}

/** Gives the whole on hovering, if `shown` is not that. It goes beside the text, in a group. */
export function wholeOnHover(shown: string, whole: string): SVGElement | false {
  return shown !== whole && shape("title", {}, whole);
}

function commonStart(a: string, b = ""): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  // Half of a surrogate pair is no letter.
  return a.slice(0, length).replace(/[\uD800-\uDBFF]$/, "");
}

/** The places of the word at `at`, as far as `reach` letters from there. A number stays whole for longer. */
function wordAround(letters: string[], at: number, reach: number): number[] {
  const isNumber = /\p{N}/u.test(letters[at] ?? "");
  const belongs = (place: number) =>
    (isNumber ? /\p{N}/u : /[\p{L}\p{N}]/u).test(letters[place] ?? "") &&
    Math.abs(place - at) <= (isNumber ? 2 * reach : reach);
  const places = [at];
  for (const step of [-1, 1]) for (let place = at + step; belongs(place); place += step) places.push(place);
  return places;
}

/** The first `head` letters and the `kept` ones, with an ellipsis for each gap. */
function abridged(letters: string[], head: number, kept: ReadonlySet<number>): string {
  const isShown = (at: number) => at < head || kept.has(at);
  const shown = letters.map((letter, at) => (isShown(at) || (isShown(at - 1) && isShown(at + 1)) ? letter : "…"));
  return shown.join("").replace(/\s*…+/g, "…");
}

/** Names that stand together. Each is shortened so as to keep the words that tell it from the others. */
export class Names {
  /** The starts after which two names go different ways. */
  private readonly forks: Set<string>;

  constructor(names: string[]) {
    const sorted = [...new Set(names)].sort();
    this.forks = new Set(sorted.slice(1).map((name, at) => commonStart(name, sorted[at])));
  }

  fit(name: string, width: number, size = 11, weight = 400): string {
    const plain = fitted(name, width, size, weight);
    if (plain === name) return name;
    const letters = Array.from(name);
    const telling = this.tellingPlaces(letters);
    if ((telling.at(-1) ?? 0) < Array.from(plain).length - 1) return plain;
    const fits = (text: string) => textWidth(text, size, weight) <= width;
    // Less of each word is kept until they fit, and then the first of them go.
    const attempts = [
      ...[12, 5, 2].map((reach) => telling.flatMap((at) => wordAround(letters, at, reach))),
      ...telling.map((_, first) => telling.slice(first).flatMap((at) => wordAround(letters, at, 1))),
    ];
    const kept = attempts.map((places) => new Set(places)).find((places) => fits(abridged(letters, 0, places)));
    if (!kept) return plain;
    let head = 0;
    while (head < letters.length && fits(abridged(letters, head + 1, kept))) head++;
    return abridged(letters, head, kept);
  }

  /** Where the name parts from another. If another only goes on after it, that is at its last letter. */
  private tellingPlaces(letters: string[]): number[] {
    let start = "";
    return letters.flatMap((letter, at) => {
      const forksBefore = this.forks.has(start);
      start += letter;
      return forksBefore || (at === letters.length - 1 && this.forks.has(start)) ? [at] : [];
    });
  }
}
