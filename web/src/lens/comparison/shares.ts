// The rows behind a sector of a domination glyph: as an overlaid radar chart, and as a list.

import { Latest, post } from "../../common/api";
import { category } from "../../common/colours";
import { button, element } from "../../common/dom";
import { counted, formatNumber } from "../../common/format";
import { swatch } from "../../common/legend";
import { showFailure } from "../../common/messages";
import type { Combination, Dominated } from "../../common/routes";
import { hideTooltip, showTooltip } from "../../common/tooltip";
import { openDialog, tableLine } from "../dialog";
import type { Model, Point } from "../model";
import { saveRows } from "../saving";
import type { Selection } from "../selection";
import { radarPopup } from "./radar";

const [MOST_DRAWN, MOST_LISTED] = [120, 300];

export interface Share {
  point: Point;
  rivals: Point[];
  /** Only the rows that no rival dominates. */
  alone: boolean;
  count: number;
  combination: Combination;
}

export function titleOf({ point, alone, count }: Share): string {
  return `${alone ? "Only " : ""}${point.id} dominates ${counted(count, "row")}`;
}

function noteOf({ combination: { any, shared }, rivals, count }: Share, most: number): string {
  const sample = count > most ? ` An even sample of ${most} is shown.` : "";
  return `Together they dominate ${formatNumber(any)}, and ${rivals.length > 1 ? "all" : "both"} dominate ${formatNumber(shared)}.${sample}`;
}

export class Shares {
  private readonly work = { show: new Latest(), list: new Latest() };

  constructor(private readonly selection: Selection) {}

  show(share: Share, beside: Element): void {
    const { selection } = this;
    selection.hover(share.point);
    this.withRows(this.work.show, share, MOST_DRAWN, (model, { rows }) => {
      const points = [...share.rivals, share.point];
      const colour = (point: Point) => category(selection.compared.indexOf(point));
      const chart = radarPopup(selection, model, [titleOf(share), noteOf(share, MOST_DRAWN)], (radar) => ({
        behind: rows.map((row) => radar.thread(row)),
        inFront: points.map((point) => radar.polygon(point, colour(point))),
      }));
      chart.classList.add("overlaid");
      const keys = [
        ...points.map((point) => swatch(colour(point), point.id)),
        swatch("#9aa1b5", "The rows: click to list them"),
      ];
      chart.append(element("div", { class: "legend" }, ...keys));
      showTooltip(beside.parentElement ?? beside, chart);
    });
  }

  hide(): void {
    this.work.show.cancel();
    this.selection.hover(undefined);
    hideTooltip();
  }

  list(share: Share): void {
    this.work.show.cancel();
    const saveAll = () =>
      this.withRows(this.work.list, share, undefined, (model, { rows }) => {
        const numbers = rows.map(({ row }) => row);
        saveRows(model, "dominated", numbers);
      });
    this.withRows(this.work.list, share, MOST_LISTED, ({ attributes }, { rows, written }) => {
      const names = attributes.map(({ name }) => name);
      const leaders = [share.point, ...share.rivals].map((point) =>
        tableLine("td", [point.id, ...attributes.map((attribute) => attribute.written(point))]),
      );
      const lines = rows.map(({ id }, at) => tableLine("td", [id, ...names.map((name) => written[name]?.[at] ?? "")]));
      const head = element("thead", {}, tableLine("th", ["", ...names]), ...leaders);
      const table = element("table", { class: "numbers" }, head, element("tbody", {}, ...lines));
      openDialog(titleOf(share), noteOf(share, MOST_LISTED), table, button("Save all as CSV", saveAll));
    });
  }

  private withRows(
    work: Latest,
    share: Share,
    limit: number | undefined,
    use: (model: Model, answer: Dominated) => void,
  ) {
    const { model } = this.selection;
    if (!model) return;
    const request = {
      question: model.question,
      row: share.point.row,
      rivals: share.alone ? share.rivals.map(({ row }) => row) : [],
      limit,
    };
    work.run(async (signal) => use(model, await post("lens/dominated", request, signal)), showFailure);
  }
}
