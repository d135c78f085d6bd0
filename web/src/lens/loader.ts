// Keeps the model in step with the question in the URL. Each new question cancels the work on the one before.

import { Latest, post } from "../common/api";
import { misreadings } from "../common/decisions";
import { button, find, markSummaryStale, setSummary } from "../common/dom";
import { counted, formatNumber } from "../common/format";
import { showFailure, showWarnings } from "../common/messages";
import type { Question, TableDescription } from "../common/routes";
import { Status } from "../common/status";
import { tables } from "../common/tables";
import { same } from "../common/url";
import type { ControlPanel } from "./controls/panel";
import { relocated, remember } from "./marks";
import { groupName, Model } from "./model";
import { firstGuess, questionOf } from "./question";
import type { Selection } from "./selection";
import { url } from "./state";
import { usable } from "./usable";

function summaryOf({ question, answer, points, skylineSize, rankedCount }: Model): string {
  const hidden = rankedCount - points.length;
  const parts = [
    question.group_by.length > 0 && groupName(answer.groups[answer.group]?.key ?? []),
    counted(answer.rows, "row"),
    `${formatNumber(skylineSize)} in the skyline`,
    rankedCount > skylineSize && `${formatNumber(rankedCount - skylineSize)} in further layers`,
    hidden > 0 && `${formatNumber(hidden)} of them hidden`,
  ];
  return parts.filter(Boolean).join(" · ");
}

export class Loader {
  private readonly status = new Status(find(".views", HTMLElement));
  private readonly work = new Latest();
  private asked?: Question;

  constructor(
    private readonly selection: Selection,
    private readonly controls: ControlPanel,
  ) {
    url.onChange((changed) => {
      if (changed.has("table")) showWarnings("link", []);
      if (!same(questionOf(url.now), this.asked)) this.load();
      else if (changed.has("goals") && selection.model) this.arrange(selection.model);
    });
    tables.onChange((names) => {
      if (names.has(url.now.table)) this.load();
    });
  }

  load(): void {
    this.asked = questionOf(url.now);
    this.status.loading("Finding the skyline…");
    markSummaryStale();
    showFailure();
    this.work.run(
      (signal) => this.answer(signal),
      (message) => {
        this.clear();
        this.status.error(
          message,
          button("Try again", () => this.load()),
        );
      },
    );
  }

  /** Whenever this changes the question in the URL, a newer call takes over, and `signal` is raised. */
  private async answer(signal: AbortSignal): Promise<void> {
    const table = await this.controls.follow(signal);
    url.set({ table: table.name, ...(url.now.goals.length === 0 ? firstGuess(table) : {}) }, "replace");
    signal.throwIfAborted();
    const { state, notes } = usable(url.now, table);
    if (state.goals.length === 0) {
      this.clear([...notes, ...misreadings(table)]);
      this.status.empty(
        "Choose what matters",
        "Set two or more attributes to min or max, or open a table that has numbers.",
      );
      return;
    }
    if (state.hash !== table.hash) return this.followRows(table, signal);
    const question = questionOf(state);
    const model = new Model(question, await post("lens/skyline", { question }, signal), table.columns);
    remember(question, [...model.answer.points, ...model.answer.excluded]);
    url.set({}, "replace");
    showWarnings("answer", [...notes, ...misreadings(table), ...model.answer.warnings]);
    this.present(model);
    if (!this.selection.settling) return;
    const { positions } = await post("lens/projection", { question }, signal);
    Object.assign(this.selection, { positions, settling: false });
    this.selection.emit("positions");
  }

  /** The URL's row numbers are those of another table, or of this one before it was edited. */
  private async followRows(table: TableDescription, signal: AbortSignal): Promise<void> {
    this.clear();
    const { change, notes } = await relocated(url.now, table, signal);
    showWarnings("link", notes);
    url.set(change, "replace");
  }

  private present(model: Model): void {
    const { selection } = this;
    const geometry = (question?: Question) => ({ ...question, id: null, show: null, tolerances: null, pick: null });
    if (!same(geometry(selection.model?.question), geometry(model.question))) {
      Object.assign(selection, { positions: model.answer.positions, settling: true });
    }
    this.arrange(model);
    setSummary(summaryOf(model));
    if (model.points.length > 0) this.status.clear();
    else
      this.status.empty(
        "Every skyline point is hidden",
        "Loosen a filter, or set it to remove rows, so that the best of the rest appear.",
      );
  }

  private arrange(model: Model): void {
    const order = url.now.goals.map(([column]) => column);
    model.attributes = model.attributes.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    this.selection.adopt(model);
  }

  private clear(warnings: string[] = []): void {
    setSummary("");
    showWarnings("answer", warnings);
    this.selection.adopt(undefined);
  }
}
