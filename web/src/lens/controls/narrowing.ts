// The steps from a skyline to a decision: further layers, differences that do not matter, and picks.

import { element, find, listen, refill } from "../../common/dom";
import type { Attribute } from "../model";
import type { Selection } from "../selection";
import { MOST_LAYERS, MOST_PICKS, url } from "../state";

const panel = find("#narrowing", HTMLElement);
const [layers, pick] = [find("#layers", HTMLInputElement), find("#pick", HTMLInputElement)];

/** The table goes by a step while that is on, unless the user has chosen its order. */
function orderFor(step: "layer" | "pick", isOn: boolean): string {
  const { sort } = url.now;
  if (isOn) return ["score", "layer"].includes(sort) ? step : sort;
  return sort === step ? "score" : sort;
}

function toleranceField({ name, notation }: Attribute): HTMLElement {
  const examples = notation.isTime ? "such as 3d" : notation.levels ? "levels" : notation.isClock ? "minutes" : "";
  const input = element("input", {
    value: url.now.tolerances.find(([other]) => other === name)?.[1] ?? "",
    placeholder: examples || notation.unit || "0",
    "aria-label": `Tolerance of ${name}`,
    "data-key": `tolerance ${name}`,
  });
  const change = () => {
    const others = url.now.tolerances.filter(([other]) => other !== name);
    url.set({ tolerances: input.value.trim() ? [...others, [name, input.value.trim()]] : others });
  };
  return element(
    "label",
    { class: "row" },
    element("span", { class: "grow wrapped" }, name),
    listen(input, { change }),
  );
}

export function addNarrowing(selection: Selection): void {
  // They outlast an answer that fails, since a mistyped tolerance is corrected here.
  let attributes: Attribute[] = [];
  const show = () => {
    Object.assign(layers, { value: url.now.layers, max: MOST_LAYERS });
    Object.assign(pick, { value: url.now.pick || "", max: MOST_PICKS });
    refill(find("#tolerances", HTMLElement), ...attributes.map(toleranceField));
  };
  selection.on("model", () => (attributes = selection.model?.attributes ?? attributes));
  const onCount = (input: HTMLInputElement, set: (count: number) => void) =>
    listen(input, { change: () => input.reportValidity() && set(Number(input.value)) });
  onCount(layers, (count) => url.set({ layers: count || 1, sort: orderFor("layer", count > 1) }));
  onCount(pick, (count) => url.set({ pick: count, sort: orderFor("pick", count > 0) }));
  panel.addEventListener("beforetoggle", show);
  addEventListener("popstate", () => panel.hidePopover());
}
