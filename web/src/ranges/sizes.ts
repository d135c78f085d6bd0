// The views' sizes, as last seen. Asking the browser in the middle of a redraw would lay the page out each time.

import { onResize } from "../common/dom";

export interface Size {
  width: number;
  height: number;
}

const sizes = new Map<Element, Size>();

export function sizeOf(view: Element): Size {
  return sizes.get(view) ?? { width: view.clientWidth, height: view.clientHeight };
}

export function watchSizes(views: Element[], redraw: () => void): void {
  const measure = () => {
    const changed = views.filter((view) => {
      const known = sizes.get(view);
      return known?.width !== view.clientWidth || known.height !== view.clientHeight;
    });
    for (const view of changed) sizes.set(view, { width: view.clientWidth, height: view.clientHeight });
    if (changed.length > 0) redraw();
  };
  for (const view of views) onResize(view, measure);
}
