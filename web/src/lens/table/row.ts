// A row of the table: its name and score, and diverging bars for each attribute.

import { shape } from "../../common/dom";
import { fitted, textWidth, wholeOnHover } from "../../common/fitting";
import { formatNumber } from "../../common/format";
import { pressable } from "../keyboard";
import { elsewhere, standingsOf, type Attribute, type Point } from "../model";
import { scoreColour } from "../palette";
import type { Selection } from "../selection";
import { box, ROW_HEIGHT, type Grid, type GridColumn } from "./grid";

export const [BARS_TOP, BASELINE] = [14, 27];
const REACH = BASELINE - BARS_TOP;

/** A bar for several points spans their highest and lowest, so that a lone exception still shows. */
function cell(grid: Grid, column: GridColumn, point: Point, unit: number): SVGElement[] {
  const { attribute, left, spans } = column;
  const step = grid.cellWidth / spans.length;
  const width = step > 3 ? Math.min(12, step - 1) : step;
  const start = left + (step - width) / 2;
  let [ahead, behind] = ["", ""];
  const level = elsewhere(attribute, point);
  spans.forEach(([least, most], bar) => {
    const [low, high] = [(least - level) * unit, (most - level) * unit];
    if (high > 0) ahead += box(start + bar * step, BASELINE, width, -Math.max(1, Math.min(REACH, high)));
    if (low < 0) behind += box(start + bar * step, BASELINE, width, Math.min(REACH, -low));
  });
  const own = { x: grid.rankX(column, point) - 1, y: BARS_TOP, width: 2, height: 2 * REACH, class: "own" };
  return [
    shape("path", { d: behind, class: "behind" }),
    shape("path", { d: ahead, class: "ahead" }),
    shape("path", { d: `M${left},${BASELINE}h${grid.cellWidth}`, class: "baseline" }),
    shape("rect", own),
    shape("text", { x: left, y: 11, class: "value" }, valueText(attribute, point, grid.cellWidth + 8)),
  ];
}

/** The cell as the file has it. Where there is no room, its bare number says more than its start would. */
function valueText(attribute: Attribute, point: Point, width: number): string {
  const written = attribute.written(point);
  return textWidth(written, 10) <= width
    ? written
    : fitted(attribute.notation.format(attribute.value(point)), width, 10);
}

function icon(name: string, x: number, d: string, label: string, press: () => void): SVGElement {
  const part = shape(
    "g",
    { class: `icon ${name}`, transform: `translate(${x},${ROW_HEIGHT / 2})` },
    shape("title", {}, label),
    shape("rect", { x: -10, y: -10, width: 20, height: 20, rx: 5 }),
    shape("path", { d }),
  );
  // The keyboard has E and Delete, and a stop for each row would bury what follows the table.
  pressable(part, label, press).setAttribute("tabindex", "-1");
  return part;
}

/** `unit` is the height of a bar of one standard deviation. */
export function drawRow(selection: Selection, grid: Grid, point: Point, unit: number, expansion?: SVGElement[]) {
  const { labelWidth, width, model } = grid;
  const height = ROW_HEIGHT + (expansion ? grid.expansionHeight : 0);
  const name = model.names.points.fit(point.id, labelWidth - 66, 11, 600);
  const standing = [`dominates ${formatNumber(point.score)}`, ...standingsOf(point)];
  const arrow = expansion ? "M-4,-2l4,4l4,-4" : "M-2,-4l4,4l-4,4";
  const label = shape(
    "g",
    { class: "pinned" },
    shape("rect", { width: labelWidth - 6, height, class: "backdrop" }),
    shape("rect", { width: 4, height, class: "stripe" }),
    icon("expand", 18, arrow, `${expansion ? "Collapse" : "Expand"} ${point.id}`, () =>
      selection.toggleExpanded(point),
    ),
    shape("g", {}, wholeOnHover(name, point.id), shape("text", { x: 32, y: 18, class: "name" }, name)),
    shape("circle", { cx: 36, cy: 28.5, r: 4, fill: scoreColour(point.score, model.topScore) }),
    shape("text", { x: 44, y: 32, class: "value" }, standing.join(" · ")),
    icon("exclude", labelWidth - 22, "M-3,-3l6,6m0,-6l-6,6", `Exclude ${point.id}`, () => selection.exclude(point)),
    expansion?.[1],
  );
  return shape(
    "g",
    { class: "point", "data-row": point.row },
    shape("rect", { width, height, class: "backdrop" }),
    shape(
      "g",
      { class: "cells" },
      ...grid.columns.flatMap((column) => cell(grid, column, point, unit)),
      expansion?.[0],
    ),
    label,
    shape("path", { d: `M0,${height - 0.5}h${width}`, class: "rule" }),
  );
}
