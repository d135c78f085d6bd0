// The SQL box. A mistake is marked by a copy of the text that lies behind it.

import { sum } from "d3";
import { button, element, find, listen, refill } from "../common/dom";
import type { Place } from "../common/routes";
import { sentence } from "../common/status";

const box = find("#editor textarea", HTMLTextAreaElement);
const backdrop = find("#editor pre", HTMLElement);
const message = find("#mistake", HTMLElement);

/** The server counts characters, where strings count UTF-16 units. */
function offsetOf(text: string, { line, column }: Place): number {
  const lines = text.split("\n");
  const before = Array.from(lines[line - 1] ?? "").slice(0, column - 1);
  return sum(lines.slice(0, line - 1), (earlier) => earlier.length + 1) + before.join("").length;
}

export function clearMistake(): void {
  refill(backdrop);
  refill(message);
  box.removeAttribute("aria-invalid");
}

export function showMistake(what: string, place: Place): void {
  const [text, start] = [box.value, offsetOf(box.value, place)];
  const end = start + (/^(?:[\p{L}\p{N}_.]+|"[^"]*"|'[^']*'|.)/u.exec(text.slice(start))?.[0].length ?? 0);
  refill(backdrop, text.slice(0, start), element("mark", {}, text.slice(start, end) || " "), `${text.slice(end)}\n`);
  const select = () => {
    box.focus();
    box.setSelectionRange(start, end);
  };
  refill(message, button(`Line ${place.line}, column ${place.column}`, select, { class: "quiet" }), sentence(what));
  box.setAttribute("aria-invalid", "true");
  box.scrollTop = (backdrop.querySelector("mark")?.offsetTop ?? 0) - box.clientHeight / 2;
  backdrop.scrollTop = box.scrollTop;
}

export function showSql(sql: string): void {
  box.value = sql;
}

export function isShown(sql: string): boolean {
  return box.value === sql;
}

/** Puts a name where the caret is. */
export function insert(name: string): void {
  const gap = /(^|[\s(.])$/.test(box.value.slice(0, box.selectionStart)) ? "" : " ";
  box.setRangeText(gap + name, box.selectionStart, box.selectionEnd, "end");
  refill(backdrop);
  box.focus();
}

export function onRun(run: (sql: string) => void): void {
  find("#run", HTMLElement).onclick = () => run(box.value);
  listen(box, {
    keydown: (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run(box.value);
    },
    input: () => refill(backdrop),
    scroll: () => (backdrop.scrollTop = box.scrollTop),
  });
}
