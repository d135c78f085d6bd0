// One set of keys for the points of the projection and of the table.

import { listen } from "../common/dom";
import { hideTooltip } from "../common/tooltip";
import type { Point } from "./model";
import type { Selection } from "./selection";

const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowRight: 1,
  ArrowUp: -1,
  ArrowLeft: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** `arrive` shows the point that the arrows moved to. */
export function steerByKeys(view: Element, selection: Selection, order: () => Point[], arrive: (point: Point) => void) {
  let current: Point | undefined;
  const actions: Record<string, (point: Point) => void> = {
    Enter: (point) => (selection.compared.includes(point) ? selection.unpick(point) : selection.pick(point)),
    e: (point) => selection.toggleExpanded(point),
    f: (point) => selection.toggleFocus(point),
    Delete: (point) => selection.exclude(point),
  };
  listen(view, {
    keydown: (event) => {
      if (event.target !== view || event.ctrlKey || event.metaKey || event.altKey) return;
      const [points, step, action] = [order(), STEPS[event.key], actions[event.key]];
      const from = selection.hovered ?? current;
      const at = from ? points.indexOf(from) : -1;
      if (step !== undefined) {
        current = points[Math.max(0, Math.min(points.length - 1, at + step))];
        selection.hover(current);
        if (current) arrive(current);
      } else if (action && from && at >= 0) action(from);
      else return;
      event.preventDefault();
    },
    blur: () => {
      selection.hover(undefined);
      hideTooltip();
    },
  });
}

/** Makes a part of a drawing work as a button. */
export function pressable<Part extends SVGElement>(part: Part, label: string, press: () => void): Part {
  for (const [name, value] of Object.entries({ role: "button", tabindex: "0", "aria-label": label })) {
    part.setAttribute(name, value);
  }
  const act = (event: Event) => {
    event.stopPropagation();
    event.preventDefault();
    press();
  };
  return listen(part, {
    click: act,
    keydown: (event) => {
      if (event.key === "Enter" || event.key === " ") act(event);
    },
  });
}

/** Shows something while the pointer or the keyboard is on `part`. */
export function whileOn<Part extends Element>(part: Part, enter: () => void, leave = hideTooltip): Part {
  const focus = () => {
    if (part.matches(":focus-visible")) enter();
  };
  return listen(part, { pointerenter: enter, focus, pointerleave: leave, blur: leave });
}
