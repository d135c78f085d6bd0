// A box that finds rows by their label, whether or not they take part.

import { Latest, post } from "../common/api";
import { element, listen, refill } from "../common/dom";
import type { AbsentRow, Row } from "../common/routes";
import { remember } from "./marks";
import { groupName, type Model } from "./model";
import type { Selection } from "./selection";

type Match = Row | AbsentRow;

function standing(model: Model | undefined, match: Match): string {
  if ("absence" in match) return match.absence;
  const [layer, group] = [model?.point(match.row)?.layer, groupName(match.group)];
  const word = match.skyline ? "skyline" : layer ? `layer ${layer}` : "dominated";
  return group ? `${group}: ${word}` : word;
}

export function searchBox(
  id: string,
  label: string,
  selection: Selection,
  choose: (match: Match) => void,
): HTMLElement {
  const list = element("ul", { id, role: "listbox", class: "matches", hidden: true });
  const input = element("input", {
    type: "search",
    role: "combobox",
    placeholder: label,
    autocomplete: "off",
    "aria-label": label,
    "aria-controls": id,
    "aria-expanded": false,
  });
  const work = new Latest();
  let [matches, active] = [[] as Match[], 0];

  const close = () => {
    work.cancel();
    matches = [];
    list.hidden = true;
    input.ariaExpanded = "false";
  };
  const take = (row?: Match) => {
    if (!row) return;
    input.value = "";
    close();
    choose(row);
  };
  const option = (row: Match, at: number) => {
    const name = element("span", { class: "grow wrapped" }, row.id);
    const kind = element("span", { class: "hint" }, standing(selection.model, row));
    const attributes = { id: `${id}-${at}`, role: "option", class: "row", "aria-selected": at === active };
    // Not on click, which would come after the box has lost the focus and closed.
    return listen(element("li", attributes, name, kind), { pointerdown: () => take(row) });
  };
  const open = (absence = "No row has that label.") => {
    refill(list, ...matches.map(option), matches.length === 0 && element("li", { class: "hint" }, absence));
    input.setAttribute("aria-activedescendant", `${id}-${active}`);
    list.hidden = false;
    input.ariaExpanded = "true";
  };
  const search = (then: () => void) => {
    const [model, text] = [selection.model, input.value.trim()];
    matches = [];
    if (!model || !text) close();
    else {
      work.run(async (signal) => {
        const answer = await post("lens/search", { question: model.question, text }, signal);
        const isWhole = ({ id }: Match) => Number(id.toLowerCase() === text.toLowerCase());
        matches = [...answer.matches, ...answer.absent].sort((a, b) => isWhole(b) - isWhole(a));
        active = 0;
        remember(model.question, matches);
        open();
        then();
      }, open);
    }
  };

  listen(input, {
    input: () => search(() => undefined),
    blur: close,
    keydown: (event) => {
      if (event.key === "Enter" && matches.length > 0) take(matches[active]);
      else if (event.key === "Enter") search(() => take(matches[0]));
      else if (matches.length > 0 && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
        event.preventDefault();
        active = (active + (event.key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length;
        open();
      }
    },
  });
  return element("div", { class: "search" }, input, list);
}
