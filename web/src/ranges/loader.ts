// Keeps the model in step with the URL, asking the server only for what has changed.

import { Latest, post } from "../common/api";
import { button, find, setSummary } from "../common/dom";
import { counted } from "../common/format";
import type { Column, TableDescription, Subject } from "../common/routes";
import { Status } from "../common/status";
import { describeTable } from "../common/tables";
import { same } from "../common/url";
import type { Controls } from "./controls";
import type { Model } from "./model";
import { firstGuess, numberColumns, subjectNow, url } from "./state";
import { showAll } from "./steps";
import { Values } from "./values";

export class Loader {
  model?: Model;
  private readonly status = new Status(find(".views", HTMLElement));
  private readonly work = new Latest();
  private table?: TableDescription;
  private isCutting = false;

  constructor(
    private readonly controls: Controls,
    private readonly draw: (model: Model) => void,
  ) {
    url.onChange((changed) => {
      const asked = [...changed].filter((name) => !["trail", "overlay", "order"].includes(name));
      if (asked.length === 0 && this.model) draw(this.model);
      // A dragged slider must not cancel each cut before it is drawn.
      else if (!(this.isCutting && same(asked, ["b"]))) this.load();
    });
  }

  load(): void {
    this.isCutting = false;
    // Showing and hiding the cover for every notch of the slider would cost more than the cut.
    const slow = setTimeout(() => this.status.loading("Cutting the ranges…"), this.model ? 150 : 0);
    this.work.run(
      (signal) => this.answer(signal).finally(() => clearTimeout(slow)),
      (message) => {
        this.clear();
        this.status.error(
          message,
          button("Try again", () => this.load()),
        );
      },
    );
  }

  private async answer(signal: AbortSignal): Promise<void> {
    if (this.table?.name !== url.now.table) {
      this.table = undefined;
      this.controls.show(undefined);
      this.table = await describeTable(await this.controls.picker.show(url.now.table, "hotels", signal), signal);
    }
    const { name, columns } = this.table;
    if (!(url.now.table && url.now.by && url.now.goals)) url.set({ table: name, ...firstGuess(this.table) }, "replace");
    // If that changed the subject, a newer call is answering it.
    if (signal.aborted) return;
    this.controls.show(this.table);
    const subject = subjectNow();
    if (subject) return this.cut(subject, columns.find((column) => column.name === subject.by)?.kind, signal);
    this.clear();
    const found = counted(numberColumns(columns).length, "column");
    this.status.empty("A trade-off needs two numbers", `This table has ${found} of numbers. Choose or open another.`);
  }

  private async cut(subject: Subject, kind: Column["kind"] | undefined, signal: AbortSignal): Promise<void> {
    const known = same(this.model?.subject, subject) ? this.model : undefined;
    const domain = known?.domain ?? (await post("ranges/domain", subject, signal));
    const values = known?.values ?? new Values(domain.values, kind ?? "text");
    this.controls.showDomain(domain, this.table?.unreadable ?? []);
    const window = values.between(url.now.from, url.now.to);
    if (!window) {
      this.clear();
      const advice = `${subject.by} runs from ${values.at(0)} to ${values.at(values.all.length - 1)}.`;
      this.status.empty("No value lies between these ends", advice, button("Show all", showAll, { class: "primary" }));
      return;
    }
    const kept = same(known?.window, window) ? known?.members : undefined;
    const members = kept ?? (await post("ranges/members", { subject, window }, signal));
    this.isCutting = true;
    for (let b = 0; b !== url.now.b;) {
      b = url.now.b;
      const cut = await post("ranges/cut", { subject, window, b }, signal);
      this.model = { subject, domain, values, window, members, cut };
      this.status.clear();
      const sizes = [counted(domain.rows, "row"), counted(window[1] - window[0], "value")];
      setSummary([...sizes, counted(cut.ranges.length, "range")].join(" · "));
      this.draw(this.model);
    }
    this.isCutting = false;
  }

  private clear(): void {
    this.model = undefined;
    this.isCutting = false;
    setSummary("");
  }
}
