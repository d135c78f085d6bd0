// The names beside marked glyphs.

import { shape } from "../../common/dom";
import { textWidth, type Names } from "../../common/fitting";
import type { Placed } from "./layout";

const HEIGHT = 16;

function apart(a: DOMRect, b: DOMRect): boolean {
  return a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
}

/** Each goes on the first side of its glyph where it hides no other marked glyph or name, if there is one. */
export function nameTags(glyphs: Placed[], names: Names | undefined, radius: number, width: number, height: number) {
  const taken = glyphs.map(({ x, y }) => new DOMRect(x - radius * 0.8, y - radius * 0.8, radius * 1.6, radius * 1.6));
  const free = (box: DOMRect) =>
    box.left >= 0 &&
    box.top >= 0 &&
    box.right <= width &&
    box.bottom <= height &&
    taken.every((other) => apart(box, other));
  return glyphs.flatMap(({ point, x, y }) => {
    const name = names?.fit(point.id, 160, 11, 600) ?? "";
    const length = textWidth(name, 11, 600) + 10;
    const centred = Math.max(2, Math.min(width - length - 2, x - length / 2));
    const box = [
      new DOMRect(centred, y + radius + 1, length, HEIGHT),
      new DOMRect(centred, y - radius - 1 - HEIGHT, length, HEIGHT),
      new DOMRect(x + radius + 1, y - HEIGHT / 2, length, HEIGHT),
      new DOMRect(x - radius - 1 - length, y - HEIGHT / 2, length, HEIGHT),
    ].find(free);
    if (!box || x < 0 || x > width) return [];
    taken.push(box);
    const backdrop = shape("rect", { x: box.x, y: box.y, width: length, height: HEIGHT, rx: 5, class: "tag" });
    return {
      point,
      tag: shape("g", {}, backdrop, shape("text", { x: box.x + 5, y: box.y + 12, class: "name" }, name)),
    };
  });
}
