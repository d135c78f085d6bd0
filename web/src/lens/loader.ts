// Keeps the model in step with the question in the URL. Each new question cancels the work on the one before.

import { Latest, post } from "../common/api";
import { button, find, setSummary } from "../common/dom";
import { counted, formatNumber } from "../common/format";
import type { Question, TableDescription } from "../common/routes";
import { Status } from "../common/status";
import { describeTable } from "../common/tables";
import { same } from "../common/url";
import type { ControlPanel } from "./controls/panel";
import { Model } from "./model";
import { firstGuess, questionOf } from "./question";
import type { Selection } from "./selection";
import { url } from "./state";

export class Loader {
  private readonly status = new Status(find(".views", HTMLElement));
  private readonly work = new Latest();
  private table?: TableDescription;
  private asked?: Question;

  constructor(
    private readonly selection: Selection,
    private readonly controls: ControlPanel,
  ) {
    url.onChange((changed) => {
      if (!same(questionOf(url.now), this.asked)) this.load();
      else if (changed.has("goals") && selection.model) this.arrange(selection.model);
    });
  }

  load(): void {
    const question = (this.asked = questionOf(url.now));
    this.status.loading("Finding the skyline…");
    this.work.run(
      (signal) => this.answer(question, signal),
      (message) => {
        this.clear();
        this.status.error(
          message,
          button("Try again", () => this.load()),
        );
      },
    );
  }

  private async answer(question: Question, signal: AbortSignal): Promise<void> {
    if (this.table?.name !== question.table) {
      this.table = undefined;
      this.controls.show(undefined);
      const name = await this.controls.picker.show(question.table, "players", signal);
      this.table = await describeTable(name, signal);
      this.controls.show(this.table);
    }
    const guess = url.now.goals.length === 0 ? firstGuess(this.table) : {};
    url.set({ table: this.table.name, ...guess }, "replace");
    // If that changed the question, a newer call is answering it.
    if (signal.aborted) return;
    if (question.min.length + question.max.length === 0) {
      this.clear();
      this.status.empty(
        "Choose what matters",
        "Set two or more attributes on the left to min or max, or open a table that has numbers.",
      );
      return;
    }
    const model = new Model(question, await post("lens/skyline", { question }, signal), this.table.columns);
    this.present(model);
    if (!this.selection.settling) return;
    const { positions } = await post("lens/projection", { question: model.question }, signal);
    Object.assign(this.selection, { positions, settling: false });
    this.selection.emit("positions");
  }

  private present(model: Model): void {
    const { selection } = this;
    const geometry = (question?: Question) => ({ ...question, id: null, show: null });
    if (!same(geometry(selection.model?.question), geometry(model.question))) {
      Object.assign(selection, { positions: model.answer.positions, settling: true });
    }
    this.arrange(model);
    const hidden = model.skylineSize - model.points.length;
    const parts = [counted(model.answer.rows, "row"), `${formatNumber(model.skylineSize)} in the skyline`];
    setSummary([...parts, ...(hidden > 0 ? [`${formatNumber(hidden)} of them hidden`] : [])].join(" · "));
    if (model.points.length > 0) this.status.clear();
    else
      this.status.empty(
        "Every skyline point is hidden",
        "Loosen a filter on the left, or set it to remove rows, so that the best of the rest appear.",
      );
  }

  private arrange(model: Model): void {
    const order = url.now.goals.map(([column]) => column);
    model.attributes = model.attributes.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    this.selection.adopt(model);
  }

  private clear(): void {
    setSummary("");
    this.selection.adopt(undefined);
  }
}
