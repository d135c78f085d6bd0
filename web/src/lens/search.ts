// A box that finds rows by their label, in the skyline or not.

import { Latest, post } from "../common/api";
import { element, listen, refill } from "../common/dom";
import type { Row } from "../common/routes";
import type { Selection } from "./selection";

export function searchBox(id: string, label: string, selection: Selection, choose: (row: Row) => void): HTMLElement {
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
  let [matches, active] = [[] as Row[], 0];

  const close = () => {
    work.cancel();
    matches = [];
    list.hidden = true;
    input.ariaExpanded = "false";
  };
  const take = (row?: Row) => {
    if (!row) return;
    input.value = "";
    close();
    choose(row);
  };
  const option = (row: Row, at: number) => {
    const name = element("span", { class: "grow clipped" }, row.id);
    const kind = element("span", { class: "hint" }, row.skyline ? "skyline" : "dominated");
    const attributes = { id: `${id}-${at}`, role: "option", class: "row", "aria-selected": at === active };
    // Not on click, which would come after the box has lost the focus and closed.
    return listen(element("li", attributes, name, kind), { pointerdown: () => take(row) });
  };
  const open = (absence = "No row has that label. Removed rows are not searched.") => {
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
        [matches, active] = [(await post("lens/search", { question: model.question, text }, signal)).matches, 0];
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
