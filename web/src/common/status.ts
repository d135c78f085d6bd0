// What a view shows instead of its content: loading, empty or failed, with what to do next.

import { element, refill, type Child } from "./dom";
import { flagButton } from "./flags";

/** The server's messages start in lower case and end without a stop, to fit a terminal's line. */
export function sentence(message: string): string {
  // A file's name keeps its letters.
  const start = /^\S+\.\w/.test(message) ? message.charAt(0) : message.charAt(0).toUpperCase();
  return start + message.slice(1) + (/[.?…]$/.test(message) ? "" : ".");
}

export function notice(message: string): HTMLElement {
  return element("p", { class: "notice", role: "alert" }, sentence(message));
}

export class Status {
  private readonly cover = element("div", { hidden: true });

  /** Covers `view`, which must be positioned, as `.views` and a card's `.body` are. */
  constructor(view: Element) {
    view.append(this.cover);
  }

  loading(what: string): void {
    this.show("loading", element("p", {}, what));
  }

  empty(title: string, advice: string, ...actions: Child[]): void {
    this.show("empty", element("strong", {}, title), element("p", {}, advice), ...actions);
  }

  error(message: string, ...actions: Child[]): void {
    const text = element("p", {}, sentence(message));
    this.show("error", element("strong", {}, "That did not work"), text, flagButton(message), ...actions);
  }

  clear(): void {
    this.cover.hidden = true;
  }

  private show(kind: string, ...content: Child[]): void {
    Object.assign(this.cover, { className: `status ${kind}`, role: kind === "error" ? "alert" : "status" });
    refill(this.cover, ...content);
    this.cover.hidden = false;
  }
}
