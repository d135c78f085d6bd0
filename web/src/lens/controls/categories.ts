// The boxes of a filter by category. Every row has a box that decides on it: empty and rare ones too.

import { button, element, listen, refill } from "../../common/dom";
import { formatNumber } from "../../common/format";
import type { Column } from "../../common/routes";
import { toggled, type Filter } from "../state";

type Choice = Pick<Filter & { kind: "text" }, "without" | "only" | "withoutEmpty">;

function box(label: string, count: number | undefined, isTicked: boolean, toggle: () => void, only?: () => void) {
  const input = element("input", { type: "checkbox", checked: isTicked, "aria-label": label, "data-key": label });
  const name = element("label", { class: "row grow" }, listen(input, { change: toggle }), label);
  const alone = only && button("only", only, { class: "quiet only", "data-key": `only ${label}` });
  const size = count !== undefined && element("span", { class: "hint" }, formatNumber(count));
  return element("div", { class: "row wrapped" }, name, alone, size);
}

export function categories(
  column: Column & { kind: "text" },
  first: Choice,
  change: (to: Choice) => void,
): HTMLElement {
  const list = element("div", { class: "categories" });
  const listed = column.words.map(({ word }) => word);
  const choose = (choice: Choice) => {
    change(choice);
    draw(choice);
  };
  const just = (only: string[]) => () => choose({ without: [], only, withoutEmpty: true });
  const draw = ({ without, only, withoutEmpty = false }: Choice) => {
    const isTicked = (word: string) => only?.includes(word) ?? !without.includes(word);
    const toggle = (word: string) => () =>
      choose({ withoutEmpty, without: only ? [] : toggled(without, word), only: only && toggled(only, word) });
    const toggleRarer = () =>
      choose({
        withoutEmpty,
        without: only ? listed.filter((word) => !isTicked(word)) : [],
        only: only ? undefined : listed.filter(isTicked),
      });
    const all = () => choose({ without: [], only: undefined, withoutEmpty: false });
    const [rarer, { scrollTop }] = [column.distinct - listed.length, list];
    refill(
      list,
      element(
        "div",
        {},
        button("All", all, { class: "quiet", "data-key": "all" }),
        button("None", just([]), { class: "quiet", "data-key": "none" }),
      ),
      column.missing > 0 &&
        box("(empty)", column.missing, !withoutEmpty, () => choose({ without, only, withoutEmpty: !withoutEmpty })),
      rarer > 0 && box(`(${formatNumber(rarer)} rarer ones)`, undefined, !only, toggleRarer),
      ...column.words.map(({ word, count }) => box(word, count, isTicked(word), toggle(word), just([word]))),
    );
    list.scrollTop = scrollTop;
  };
  draw(first);
  return list;
}
