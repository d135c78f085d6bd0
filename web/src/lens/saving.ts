// The CSV of chosen rows, with every column of the file.

import { messageOf, post } from "../common/api";
import { distinctHeader, downloadCsv, type Cell } from "../common/export";
import { showFailure } from "../common/messages";
import type { Model, Point } from "./model";

function failed(cause: unknown): void {
  showFailure(`Nothing was saved: ${messageOf(cause)}`);
}

/** What the table says of a point beside its values. */
function fieldsOf({ question }: Model): [name: string, value: (point: Point) => Cell][] {
  const fields: ReturnType<typeof fieldsOf> = [["dominates", ({ score }) => score]];
  if ((question.layers ?? 1) > 1) fields.push(["layer", ({ layer }) => layer]);
  if (question.pick) fields.push(["pick", ({ pick }) => pick], ["adds", ({ adds }) => adds]);
  return fields;
}

export function saveRows(model: Model | undefined, name: string, rows: number[]): void {
  if (!model) return;
  const points = rows.flatMap((row) => model.point(row) ?? []);
  const fields = points.length === rows.length ? fieldsOf(model) : [];
  const added = (point?: Point) => fields.map(([, value]) => (point ? value(point) : null));
  post("lens/cells", { question: model.question, rows }).then(({ columns, cells }) => {
    const header = distinctHeader([...columns, ...fields.map(([name]) => name)]);
    downloadCsv(`${model.question.table}-${name}`, [header, ...cells.map((own, at) => [...own, ...added(points[at])])]);
  }, failed);
}

export function saveAllGroups({ question }: Model): void {
  post("lens/groups", { question }).then(({ columns, cells }) => {
    downloadCsv(`${question.table}-groups`, [distinctHeader(columns), ...cells]);
  }, failed);
}
