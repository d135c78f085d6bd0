// The table's toolbar: the search, the order, and the terms that make the shortlist.

import { chip, element, find, listen, refill } from "../../common/dom";
import { counted, formatNumber } from "../../common/format";
import { searchBox } from "../search";
import type { Selection } from "../selection";
import { url } from "../state";

function searchTerm({ search, model }: Selection): HTMLElement | undefined {
  if (!search) return undefined;
  const { found, dominators } = search;
  const hidden = (found.skyline ? [found.row] : dominators).filter((row) => !model?.point(row)).length;
  const words = found.skyline
    ? `is in the skyline${hidden > 0 ? ", but hidden" : ""}`
    : `is dominated by ${counted(dominators.length, "point")}${hidden > 0 ? ` (${hidden} hidden)` : ""}`;
  return chip(`${found.id} ${words}`, () => url.set({ found: null }));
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
      ? chip(`${attribute.name}: ${attribute.formatSpan(ends)}`, () => selection.brush(attribute, undefined))
      : [];
  });
}

export function showTerms(selection: Selection): void {
  const [sort, shortlist] = [find("#sort", HTMLSelectElement), find("#shortlist", HTMLElement)];
  find("#find", HTMLElement).append(
    searchBox("matches", "Find a row…", selection, ({ row }) => url.set({ found: row })),
  );
  listen(sort, { change: () => url.set({ sort: sort.value }) });
  listen(shortlist, { click: () => url.set({ shortlistOnly: !url.now.shortlistOnly }) });

  const showTerms = () => {
    const terms = [searchTerm(selection), subspaceTerm(selection), ...brushTerms(selection)].filter(Boolean);
    const advice = "Drag across a distribution to brush. Click names for a subspace.";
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
    const orders = [["score", "score"], ["label", "label"], ["row", "file order"], ...attributes];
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
