// The SQL box. A mistake is marked by a copy of the text that lies behind it.

import { sum } from "d3";
import { button, element, find, listen, refill } from "../common/dom";
import type { Place } from "../common/routes";
import { sentence } from "../common/status";
import { url, type State } from "./state";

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

/** While it is, the text stays, and so do the caret and what can be undone. */
let isSubmitting = false;

/** Shows the draft, or else the query. */
export function showSql(): void {
  const { sql, draft } = url.now;
  if (!isSubmitting && box.value !== (draft ?? sql)) box.value = draft ?? sql;
  document.body.classList.toggle("edited", draft !== null && sql !== "");
}

/** Makes the editor's text the query, along with any other `change`. Back then leads to the query before. */
export function submit(change: Partial<State> = {}): void {
  isSubmitting = true;
  url.set({ draft: null }, "replace");
  isSubmitting = false;
  url.set({ ...change, sql: box.value });
}

/** In milliseconds. Browsers limit how often the address may change. */
const TYPING_PAUSE = 400;
let pause = 0;

/** The draft is kept in the URL, so that a reload and Back bring it again. */
function keepDraft(mode: "draft" | "replace"): void {
  clearTimeout(pause);
  url.set({ draft: box.value === url.now.sql ? null : box.value }, mode);
  if (mode === "draft") pause = window.setTimeout(() => keepDraft("replace"), TYPING_PAUSE);
}

function edited(): void {
  refill(backdrop);
  keepDraft("draft");
}

/** Puts a name where the caret is. */
export function insert(name: string): void {
  const gap = /(^|[\s(.])$/.test(box.value.slice(0, box.selectionStart)) ? "" : " ";
  box.setRangeText(gap + name, box.selectionStart, box.selectionEnd, "end");
  edited();
  box.focus();
}

export function onRun(run: () => void): void {
  find("#run", HTMLElement).onclick = run;
  listen(box, {
    keydown: (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
    },
    input: edited,
    blur: () => keepDraft("replace"),
    scroll: () => (backdrop.scrollTop = box.scrollTop),
  });
}
