// Keeps the model in step with the URL, asking the server only for what has changed.

import { Latest, messageOf, post } from "../common/api";
import { misreadings } from "../common/decisions";
import { button, find, markSummaryStale, setSummary } from "../common/dom";
import { counted } from "../common/format";
import { showFailure, showWarnings } from "../common/messages";
import { Notation } from "../common/notation";
import type { DomainAnswer, Subject, TableDescription } from "../common/routes";
import { Status } from "../common/status";
import { tables } from "../common/tables";
import { same } from "../common/url";
import { namesakeWarnings, takeOutButtons } from "./added";
import type { Controls } from "./controls";
import { countOf, type Model } from "./model";
import { firstGuess, numberColumns, subjectOn, url } from "./state";
import { showAll } from "./steps";
import { Values, type Window } from "./values";

function referenceWarnings({ goals }: Subject, { areas }: DomainAnswer): string[] {
  const isTyped = goals.some(({ reference }) => typeof reference === "number");
  if (!isTyped || areas.some((area) => area > 0)) return [];
  return ["No row is better than the reference in both goals, so the ranges mean nothing. Move it, or clear it"];
}

export class Loader {
  model?: Model;
  private readonly status = new Status(find(".views", HTMLElement));
  private readonly work = new Latest();
  private isCutting = false;

  /** `draw` gets no model when there is nothing to show. */
  constructor(
    private readonly controls: Controls,
    private readonly draw: (model: Model | undefined) => void,
  ) {
    url.onChange((changed) => {
      const asked = [...changed].filter((name) => !["trail", "overlay", "order"].includes(name));
      if (asked.length === 0 && this.model) draw(this.model);
      // A dragged slider must not cancel each cut before it is drawn.
      else if (!(this.isCutting && same(asked, ["b"]))) this.load();
    });
    tables.onChange((names) => {
      if ([url.now.table, ...url.now.added].some((name) => names.has(name))) this.load();
    });
  }

  load(): void {
    this.isCutting = false;
    showFailure();
    const cover = () => {
      this.status.loading("Cutting the ranges…");
      markSummaryStale();
    };
    // Showing and hiding the cover for every notch of the slider would cost more than the cut.
    const slow = setTimeout(cover, this.model ? 150 : 0);
    this.work.run(
      (signal) => {
        signal.addEventListener("abort", () => clearTimeout(slow));
        return this.answer(signal).finally(() => clearTimeout(slow));
      },
      (message) => {
        this.clear();
        this.status.error(
          message,
          button("Try again", () => this.load()),
          ...takeOutButtons(),
        );
      },
    );
  }

  /** Whenever this changes the subject in the URL, a newer call takes over, and `signal` is raised. */
  private async answer(signal: AbortSignal): Promise<void> {
    const table = await this.controls.describe(signal);
    if (!(url.now.table && url.now.by && url.now.goals))
      url.set({ table: table.name, ...firstGuess(table) }, "replace");
    signal.throwIfAborted();
    this.controls.show(table);
    const added = await Promise.all(url.now.added.map((name) => tables.describe(name)));
    signal.throwIfAborted();
    showWarnings("link", namesakeWarnings(table, added));
    const subject = subjectOn([table, ...added]);
    if (subject) return this.cut(subject, table, signal);
    this.clear(misreadings(table));
    const found = counted(numberColumns(table.columns).length, "column");
    this.status.empty("A trade-off needs two numbers", `This table has ${found} of numbers. Choose or open another.`);
  }

  private async cut(subject: Subject, table: TableDescription, signal: AbortSignal): Promise<void> {
    const named = (wanted: string) => table.columns.find(({ name }) => name === wanted);
    const [column, notations] = [named(subject.by), subject.goals.map((goal) => new Notation(named(goal.column)))];
    const known = same(this.model?.subject, subject) ? this.model : undefined;
    const domain = known?.domain ?? (await post("ranges/domain", subject, signal));
    const values = known?.values ?? new Values(domain.values, domain.ends, column);
    const window = this.windowOf(values, subject.by);
    showWarnings("answer", [...misreadings(table), ...domain.warnings, ...referenceWarnings(subject, domain)]);
    if (!window) return;
    const kept = same(known?.window, window) ? known?.members : undefined;
    const members = kept ?? (await post("ranges/members", { subject, window }, signal));
    this.isCutting = true;
    for (let b = 0; b !== url.now.b;) {
      b = url.now.b;
      const cut = await post("ranges/cut", { subject, window, b }, signal);
      this.model = { subject, column, notations, domain, values, window, members, cut };
      this.status.clear();
      const shownValues = window[1] - window[0];
      const rows = counted(domain.rows, "row") + (shownValues < domain.values.length ? " in all" : "");
      const sizes = [rows, countOf(this.model, shownValues)];
      const group = domain.group.map((value) => value || "(empty)");
      setSummary([...group, ...sizes, counted(cut.ranges.length, "range")].join(" · "));
      this.draw(this.model);
    }
    this.isCutting = false;
  }

  /** If the URL's ends leave no value, the views say so. */
  private windowOf(values: Values, by: string): Window | undefined {
    let advice = `${by} runs from ${values.plain(values.at(0))} to ${values.plain(values.last(values.all.length - 1))}.`;
    try {
      const window = values.between(values.readStored(url.now.from), values.readStored(url.now.to));
      if (window) return window;
    } catch (cause) {
      advice = `${messageOf(cause)}.`;
    }
    this.clear();
    this.status.empty("No value lies between these ends", advice, button("Show all", showAll, { class: "primary" }));
    return undefined;
  }

  private clear(warnings: string[] = []): void {
    this.model = undefined;
    this.isCutting = false;
    setSummary("");
    showWarnings("answer", warnings);
    this.draw(undefined);
  }
}
