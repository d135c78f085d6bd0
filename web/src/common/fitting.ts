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

function commonStart(a: string, b = ""): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Names that stand together. Each is shortened so as to keep what tells it from the others. */
export class Names {
  /** For each name, how much of its start another has too. */
  private readonly shared: Map<string, number>;

  constructor(names: string[]) {
    const sorted = [...new Set(names)].sort();
    const shared = (name: string, at: number) =>
      Math.max(commonStart(name, sorted[at - 1]), commonStart(name, sorted[at + 1]));
    this.shared = new Map(sorted.map((name, at) => [name, shared(name, at)]));
  }

  fit(name: string, width: number, size = 11, weight = 400): string {
    const [plain, shared] = [fitted(name, width, size, weight), this.shared.get(name) ?? 0];
    if (plain === name || plain.length - 1 > shared) return plain;
    const measure = (text: string) => textWidth(text, size, weight);
    // The end is shown from the word in which it differs, or from as near to that as there is room.
    let start = name.slice(0, Math.min(shared, name.length - 1)).search(/[\p{L}\p{N}]*$/u);
    while (start < shared && measure(`${name.slice(start, shared + 1)}…`) > width * 0.65) start++;
    const end = fitted(name.slice(start), width * 0.65, size, weight);
    const head = fitted(`${name.slice(0, start)}${" ".repeat(200)}`, width - measure(end), size, weight);
    return head + end;
  }
}
