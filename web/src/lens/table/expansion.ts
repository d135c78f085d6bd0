// What an expanded row adds: the difference matrices, and the point's decisive subspaces.

import { max, mean } from "d3";
import { messageOf, post } from "../../common/api";
import { button, element, shape } from "../../common/dom";
import { counted } from "../../common/format";
import type { Decisive } from "../../common/routes";
import { sentence } from "../../common/status";
import { showChanges } from "../changes";
import { closeDialog, openDialog } from "../dialog";
import { pressable } from "../keyboard";
import { difference, type Point } from "../model";
import { differenceColour } from "../palette";
import { url } from "../state";
import { box, LINE_HEIGHT, ROW_HEIGHT, type Grid } from "./grid";

const NAME_WIDTH = 78;
const MOST_LISTED = 500;

/** A row is drawn again each time that it scrolls into sight. */
const asked = new WeakMap<Point, Promise<Decisive>>();

/**
 * Under each bar, that point's difference from this one in every attribute. Several points show their mean, with a blue
 * edge if that hides one that is better, so that a line without blue always means that none is.
 */
function matrices({ columns, cellWidth, model }: Grid, point: Point): SVGElement {
  const paths = new Map<string, string>();
  const paint = (lead: number, patch: string) => {
    const colour = differenceColour(lead);
    paths.set(colour, (paths.get(colour) ?? "") + patch);
  };
  for (const { left, bars } of columns) {
    const step = cellWidth / bars.length;
    model.attributes.forEach((attribute, line) => {
      bars.forEach((others, bar) => {
        const lead = (other: Point) => difference(attribute, point, other);
        const [x, y] = [left + bar * step, ROW_HEIGHT + line * LINE_HEIGHT];
        const [usual = 0, best = 0] = [mean(others, lead), max(others, lead)];
        const edge = usual <= 0 && best > 0 ? 3 : 0;
        if (edge > 0) paint(best, box(x, y, step, edge));
        paint(usual, box(x, y + edge, step, LINE_HEIGHT - 1 - edge));
      });
    });
  }
  const drawn = [...paths].map(([fill, d]) => shape("path", { d, fill }));
  return shape("g", { class: "matrix", "shape-rendering": "crispEdges" }, ...drawn);
}

function listSubspaces(point: Point, subspaces: string[][]): void {
  const entry = (subspace: string[]) => {
    const choose = () => {
      closeDialog();
      url.set({ subspace });
    };
    return button(subspace.join(" + "), choose);
  };
  const cut = subspaces.length > MOST_LISTED ? ` These are the smallest ${MOST_LISTED}.` : "";
  openDialog(
    `${point.id}: ${counted(subspaces.length, "decisive subspace")}`,
    `On each of these sets of attributes, and on every larger one, nothing dominates this point. Choose one to see its skyline.${cut}`,
    element("div", { class: "chips" }, ...subspaces.slice(0, MOST_LISTED).map(entry)),
  );
}

/** A vertical line for each subspace that fits, with a mark at each of its attributes. */
function subspaceLines({ labelWidth, model }: Grid, point: Point, subspaces: string[][]): SVGElement[] {
  const room = labelWidth - NAME_WIDTH - 24;
  const step = Math.max(3, Math.min(12, Math.floor(room / subspaces.length)));
  const height = model.attributes.length * LINE_HEIGHT;
  const lines = subspaces.slice(0, Math.floor(room / step)).map((subspace, at) => {
    const x = 12 + at * step;
    const marks = model.attributes.map(({ name }, line) =>
      subspace.includes(name) ? box(x, ROW_HEIGHT + line * LINE_HEIGHT + 1, step - 1, LINE_HEIGHT - 3) : "",
    );
    const line = shape(
      "g",
      { class: "decisive" },
      shape("title", {}, subspace.join(" + ")),
      shape("rect", { x, y: ROW_HEIGHT, width: step - 1, height: height - 1 }),
      shape("path", { d: marks.join("") }),
    );
    // The keyboard reaches them through the list.
    pressable(line, subspace.join(" + "), () => url.set({ subspace })).setAttribute("tabindex", "-1");
    return line;
  });
  const count = counted(subspaces.length, "decisive subspace");
  const words = lines.length < subspaces.length ? `${lines.length} of ${count}` : count;
  const opener = shape("text", { x: 12, y: ROW_HEIGHT + height + 15, class: "link" }, words);
  return [...lines, pressable(opener, `List the ${count} of ${point.id}`, () => listSubspaces(point, subspaces))];
}

/** The part under the cells, and the part under the name. */
export function drawExpansion(grid: Grid, point: Point): SVGElement[] {
  const { model, labelWidth } = grid;
  const names = model.attributes.map(({ name }, line) => {
    const place = { x: labelWidth - 8, y: ROW_HEIGHT + (line + 1) * LINE_HEIGHT - 3 };
    return shape("text", { ...place, class: "small end" }, model.names.attributes.fit(name, NAME_WIDTH, 9));
  });
  const side = shape("g", {}, ...names);
  const words = `What it would take to ${point.layer > 1 ? "enter" : "leave"} the skyline`;
  const link = shape("text", { x: labelWidth, y: ROW_HEIGHT + grid.expansionHeight - 11, class: "link" }, words);
  const under = shape(
    "g",
    {},
    matrices(grid, point),
    pressable(link, words, () => showChanges(model, point.row)),
  );
  // Only a point of the skyline has decisive subspaces.
  if (point.layer > 1) return [under, side];
  const answer = asked.get(point) ?? post("lens/decisive", { question: model.question, row: point.row });
  asked.set(point, answer);
  answer.then(
    ({ subspaces }) => side.append(...subspaceLines(grid, point, subspaces)),
    (cause: unknown) => {
      const place = { x: 12, y: ROW_HEIGHT + grid.expansionHeight - 11, class: "link" };
      const explain = () => openDialog("No decisive subspaces", sentence(messageOf(cause)), null);
      side.append(pressable(shape("text", place, "No decisive subspaces: why?"), "Why there are none", explain));
    },
  );
  return [under, side];
}
