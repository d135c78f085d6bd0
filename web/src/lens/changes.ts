// What it would take for a row to enter the skyline, or to leave it.

import { messageOf, post } from "../common/api";
import { element } from "../common/dom";
import { counted, formatExact, formatNumber } from "../common/format";
import { showFailure } from "../common/messages";
import type { Notation } from "../common/notation";
import type { Change, Why } from "../common/routes";
import { openDialog, tableLine } from "./dialog";
import type { Attribute, Model } from "./model";

const MINUTES_PER_DAY = 24 * 60;

/** Between dates, `distance` is in minutes. */
function gap({ isTime, isClock, levels, unit }: Notation, distance: number): string {
  if (levels) return counted(distance, "level");
  if (isTime && distance >= MINUTES_PER_DAY) {
    return `${formatNumber(distance / MINUTES_PER_DAY)} day${distance === MINUTES_PER_DAY ? "" : "s"}`;
  }
  const [, currency = "", rest = ""] = /^(\p{Sc}?)(.*)$/u.exec(isTime || isClock ? "min" : unit) ?? [];
  return `${currency}${formatExact(distance)} ${rest.trim()}`.trim();
}

function cellsOf({ name, notation, maximise }: Attribute, { now, limit }: Change, isInside: boolean): string[] {
  if (!limit) return [name, now, "never", "", ""];
  if (!isInside && !limit.can_be_passed) return [name, now, `nothing passes ${limit.value}`, "", ""];
  const sides = notation.isTime ? ["before", "after"] : ["below", "above"];
  const side = sides[Number(maximise !== isInside)] ?? "";
  return [name, now, `${side} ${limit.value}`, gap(notation, limit.distance), limit.rival];
}

function show(model: Model, { id, found, changes }: Why): void {
  const isInside = found?.skyline ?? false;
  const lines = model.attributes.flatMap((attribute) =>
    changes.flatMap((change) => (change.attribute === attribute.name ? [cellsOf(attribute, change, isInside)] : [])),
  );
  const headings = ["Attribute", "Now", ...(isInside ? ["Beaten if", "Margin", "By"] : ["Must be", "Gap", "Set by"])];
  openDialog(
    `What it would take for ${id} to ${isInside ? "leave" : "enter"} the skyline`,
    `With its other values unchanged, any one of these would ${isInside ? "get it dominated" : "put it there"}.`,
    element(
      "table",
      {},
      element("thead", {}, tableLine("th", headings)),
      element("tbody", {}, ...lines.map((cells) => tableLine("td", cells))),
    ),
  );
}

export function showChanges(model: Model, row: number): void {
  post("lens/why", { question: model.question, row }).then(
    (why) => show(model, why),
    (cause: unknown) => showFailure(messageOf(cause)),
  );
}
