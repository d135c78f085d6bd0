// What ties the hovered point to the header: a curve from its rank in each cell to its value.

import { linkVertical } from "d3";
import { category } from "../../common/colours";
import { shape } from "../../common/dom";
import type { Point } from "../model";
import { ACCENT, INK } from "../palette";
import type { Selection } from "../selection";
import type { Grid, GridColumn } from "./grid";
import { PLOT_BOTTOM, PLOT_TOP } from "./header";
import { BARS_TOP } from "./row";

/** `hoveredTop` is where the hovered point's row starts, if that is in sight. `scrolled` is how far sideways. */
export function drawLinks(
  selection: Selection,
  grid: Grid,
  hoveredTop: number | undefined,
  scrolled: number,
): SVGElement[] {
  const { hovered, compared, search } = selection;
  const valuesOf = (point: Point) => (column: GridColumn) => grid.valueX(column, column.attribute.value(point));
  const needles = (x: (column: GridColumn) => number, stroke: string, kind = "") => {
    const d = grid.columns.map((column) => `M${x(column)},${PLOT_TOP}V${PLOT_BOTTOM}`).join("");
    return shape("path", { d, stroke, class: `needle ${kind}` });
  };
  const links = compared.map((point, at) => needles(valuesOf(point), category(at)));
  const found = search?.found;
  if (found && !found.skyline && grid.model.isOwnGroup(found.group)) {
    const x = (column: GridColumn) => grid.valueX(column, found.values[column.attribute.name] ?? 0);
    links.push(needles(x, INK, "searched"));
  }
  if (!hovered) return links;
  links.push(needles(valuesOf(hovered), ACCENT));
  if (hoveredTop === undefined) return links;
  const curve = (column: GridColumn) => {
    const d = linkVertical()({
      source: [grid.rankX(column, hovered), hoveredTop + BARS_TOP],
      target: [valuesOf(hovered)(column), PLOT_BOTTOM],
    });
    return shape("path", { d: d ?? "", class: "curve" });
  };
  return [...links, ...grid.columns.filter(({ left }) => left >= grid.labelWidth + scrolled).map(curve)];
}
