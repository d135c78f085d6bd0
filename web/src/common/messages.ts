// Errors, warnings and notes, in a strip above the views. The sidebar may be scrolled, and this never is.

import { button, element, find, refill } from "./dom";
import { flagButton } from "./flags";
import { sentence } from "./status";

export interface Message {
  kind: "error" | "warning" | "note";
  text: string;
  action?: HTMLElement;
}

/** About opened files, about a request that failed, about the link, and about the answer that is shown. */
type Topic = "files" | "failure" | "link" | "answer";

/** Standing warnings come last, since they are there all the time. */
const ORDER: Topic[] = ["failure", "files", "link", "answer"];
/** More wait behind a button, so that the views keep their room. An error never does. */
const MOST_SHOWN = 2;
const strip = find("#warnings", HTMLElement);
const topics = new Map<Topic, Message[]>();
/** A warning stays dismissed when its answer is found again. Errors and notes tell of one event each. */
const dismissed = new Set<string>();
let isUnfolded = false;

function dismiss(messages: Message[]): void {
  for (const { text } of messages) dismissed.add(text);
  draw();
}

function line(message: Message, at: number): HTMLElement {
  const { kind, text, action } = message;
  const hidden = at >= MOST_SHOWN && !isUnfolded && kind !== "error";
  return element(
    "div",
    { class: "message", "data-kind": kind, role: kind === "error" ? "alert" : "status", hidden },
    element("p", { class: "grow" }, sentence(text)),
    action,
    button("×", () => dismiss([message]), { class: "quiet", "aria-label": "Dismiss" }),
  );
}

function draw(): void {
  const all = ORDER.flatMap((topic) => topics.get(topic) ?? []).filter(({ text }) => !dismissed.has(text));
  const later = all.slice(MOST_SHOWN).filter(({ kind }) => kind !== "error").length;
  const fold = () => {
    isUnfolded = !isUnfolded;
    draw();
  };
  const buttons = element(
    "div",
    {},
    button(isUnfolded ? "Show fewer" : `Show ${later} more`, fold, { class: "quiet", "data-key": "fold" }),
    button("Dismiss all", () => dismiss(all), { class: "quiet" }),
  );
  refill(strip, ...all.map(line), later > 0 && buttons);
  strip.hidden = all.length === 0;
}

/** They take the place of the topic's earlier ones. */
export function showMessages(topic: Topic, messages: Message[]): void {
  const earlier = topics.get(topic) ?? [];
  const isNew = ({ text }: Message, at: number) => text !== earlier[at]?.text;
  if (messages.length === earlier.length && !messages.some(isNew) && topic !== "failure") return;
  for (const { kind, text } of messages) if (kind !== "warning") dismissed.delete(text);
  topics.set(topic, messages);
  draw();
}

export function showWarnings(topic: Topic, texts: string[]): void {
  showMessages(
    topic,
    [...new Set(texts)].map((text) => ({ kind: "warning", text, action: flagButton(text) })),
  );
}

/** Without a text, it takes the last one away. */
export function showFailure(text?: string): void {
  if (text ?? topics.get("failure")?.length) showMessages("failure", text ? [{ kind: "error", text }] : []);
}
