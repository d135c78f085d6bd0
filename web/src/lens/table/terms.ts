// The table's toolbar: the search, the order, and the terms that make the shortlist.

import { button, chip, element, find, listen, refill, type Child } from "../../common/dom";
import { counted, formatNumber } from "../../common/format";
import { showChanges } from "../changes";
import { groupName } from "../model";
import { searchBox } from "../search";
import type { Selection } from "../selection";
import { url } from "../state";

function searchTerms({ search, model }: Selection): Child[] {
  if (!search || !model) return [];
  const { row, id, found, absence, dominators } = search;
  const term = (words: string) =>
    chip(`${model.question.id ? "" : "Row "}${id} ${words}`, () => url.set({ found: null }));
  if (!found) return [term(`takes no part: it ${absence ?? ""}`)];
  if (!model.isOwnGroup(found.group)) return [term(`is in the group ${groupName(found.group)}`)];
  const hidden = (found.skyline ? [row] : dominators).filter((row) => !model.point(row)).length;
  const noun = model.rankedCount > model.skylineSize ? "skyline point" : "point";
  const words = found.skyline
    ? `is in the skyline${hidden > 0 ? ", but hidden" : ""}`
    : `is dominated by ${counted(dominators.length, noun)}${hidden > 0 ? ` (${hidden} hidden)` : ""}`;
  return [term(words), button("What it would take", () => showChanges(model, row), { class: "quiet changes" })];
}

function narrowingTerms({ model }: Selection): Child[] {
  if (!model) return [];
  const { question, answer, skylineSize } = model;
  const without = (step: string) => (url.now.sort === step ? "score" : url.now.sort);
  const tolerance = ([name, text]: [string, string]) =>
    chip(`${name} within ${text}`, () => url.set({ tolerances: url.now.tolerances.filter(([it]) => it !== name) }));
  const picks = counted(answer.points.filter(({ pick }) => pick !== null).length, "pick");
  const cover = `${formatNumber(answer.covered ?? 0)} of ${counted(answer.rows - skylineSize, "dominated row")}`;
  const layers = question.layers ?? 1;
  return [
    layers > 1 && chip(`${layers} layers`, () => url.set({ layers: 1, sort: without("layer") })),
    ...Object.entries(question.tolerances).map(tolerance),
    answer.covered !== null && chip(`${picks}, covering ${cover}`, () => url.set({ pick: 0, sort: without("pick") })),
  ];
}

function subspaceTerm({ subspace, subspaceRows = [], model }: Selection): HTMLElement | undefined {
  if (subspace.length === 0) return undefined;
  const skyline = new Set(model?.answer.points.map(({ row }) => row));
  const ties = subspaceRows.filter((row) => !skyline.has(row)).length;
  const outside = ties > 0 ? ` (and ${counted(ties, "tied row")} outside the skyline)` : "";
  return chip(`Subspace: ${subspace.join(" + ")}${outside}`, () => url.set({ subspace: [] }));
}

function brushTerms(selection: Selection): HTMLElement[] {
  return (selection.model?.attributes ?? []).flatMap((attribute) => {
    const ends = selection.brushOf(attribute);
    return ends
      ? chip(`${attribute.notation.title(attribute.name)}: ${attribute.formatSpan(ends)}`, () =>
          selection.brush(attribute, undefined),
        )
      : [];
  });
}

export function showTerms(selection: Selection): void {
  const [sort, shortlist] = [find("#sort", HTMLSelectElement), find("#shortlist", HTMLElement)];
  find("#find", HTMLElement).append(
    searchBox("matches", "Find a row…", selection, (match) => {
      const group = "group" in match && !selection.model?.isOwnGroup(match.group) ? match.group[0] : undefined;
      url.set({ found: match.row, group: group ?? url.now.group });
    }),
  );
  listen(sort, { change: () => url.set({ sort: sort.value }) });
  listen(shortlist, { click: () => url.set({ shortlistOnly: !url.now.shortlistOnly }) });

  const showTerms = () => {
    const kinds = [searchTerms, narrowingTerms, subspaceTerm, brushTerms];
    const terms = kinds.flatMap((kind) => kind(selection)).filter(Boolean);
    const advice = "Drag on a distribution to brush, or click its name.";
    refill(
      find("#terms", HTMLElement),
      ...terms,
      terms.length === 0 && element("span", { class: "note clipped" }, advice),
    );
    const [size, all] = [selection.shortlist.size, selection.model?.points.length ?? 0].map(formatNumber);
    shortlist.textContent = `Shortlist: ${size ?? ""} of ${all ?? ""}`;
    find("#save-shortlist", HTMLButtonElement).disabled = selection.shortlist.size === 0;
  };
  const showOrder = () => {
    const attributes = (selection.model?.attributes ?? []).map(({ name }) => [`by:${name}`, name] as const);
    const steps = [url.now.pick > 0 && "pick", url.now.layers > 1 && "layer"].flatMap((step) =>
      step ? [[step, step]] : [],
    );
    const orders = [["score", "score"], ["label", "label"], ["row", "file order"], ...steps, ...attributes];
    refill(
      sort,
      ...orders.map(([value, name]) => element("option", { value, selected: value === url.now.sort }, `By ${name}`)),
    );
    shortlist.ariaPressed = String(url.now.shortlistOnly);
  };
  selection.on("marks", showTerms);
  selection.on("model", () => {
    showTerms();
    showOrder();
  });
  url.onChange((changed) => {
    if (changed.has("sort") || changed.has("shortlistOnly")) showOrder();
  });
}
