// Errors, warnings and notes, in a strip above the views. The sidebar may be scrolled, and this never is.

import { button, element, find, refill } from "./dom";
import { sentence } from "./status";

export interface Message {
  kind: "error" | "warning" | "note";
  text: string;
  action?: HTMLElement;
}

/** About opened files, about a request that failed, about the link, and about the answer that is shown. */
type Topic = "files" | "failure" | "link" | "answer";

const URGENCY = ["error", "warning", "note"];
/** More wait behind a button, so that the views keep their room. */
const MOST_SHOWN = 3;
const strip = find("#warnings", HTMLElement);
const topics = new Map<Topic, Message[]>();
/** A text stays dismissed for as long as its topic keeps it. */
const dismissed = new Set<string>();
let isUnfolded = false;

function line({ kind, text, action }: Message): HTMLElement {
  const dismiss = () => {
    dismissed.add(text);
    draw();
  };
  return element(
    "div",
    { class: "message", "data-kind": kind, role: kind === "error" ? "alert" : "status" },
    element("p", { class: "grow" }, sentence(text)),
    action,
    button("×", dismiss, { class: "quiet", "aria-label": "Dismiss" }),
  );
}

function draw(): void {
  const all = [...topics.values()].flat().filter(({ text }) => !dismissed.has(text));
  all.sort((a, b) => URGENCY.indexOf(a.kind) - URGENCY.indexOf(b.kind));
  const lines = all.map(line);
  const fold = () => {
    isUnfolded = !isUnfolded;
    draw();
  };
  const hasMore = all.length > MOST_SHOWN + 1;
  if (hasMore && !isUnfolded) for (const later of lines.slice(MOST_SHOWN)) later.hidden = true;
  const label = isUnfolded ? "Show fewer" : `Show ${all.length - MOST_SHOWN} more`;
  refill(strip, ...lines, hasMore && button(label, fold, { class: "quiet", "data-key": "fold" }));
  strip.hidden = all.length === 0;
}

/** They take the place of the topic's earlier ones. */
export function showMessages(topic: Topic, messages: Message[]): void {
  const earlier = topics.get(topic) ?? [];
  const isNew = ({ text }: Message, at: number) => text !== earlier[at]?.text;
  if (messages.length === earlier.length && !messages.some(isNew) && topic !== "failure") return;
  for (const { kind, text } of earlier) {
    if (kind === "error" || !messages.some((message) => message.text === text)) dismissed.delete(text);
  }
  topics.set(topic, messages);
  draw();
}

export function showWarnings(topic: Topic, texts: string[]): void {
  showMessages(
    topic,
    [...new Set(texts)].map((text) => ({ kind: "warning", text })),
  );
}

/** Without a text, it takes the last one away. */
export function showFailure(text?: string): void {
  if (text ?? topics.get("failure")?.length) showMessages("failure", text ? [{ kind: "error", text }] : []);
}
