// The part of the domain that is cut: a brush over all the values, its two ends, and buttons to widen it.

import { brushX, extent, scaleLinear, select, type D3BrushEvent } from "d3";
import { messageOf } from "../common/api";
import { find, refill, shape } from "../common/dom";
import { textWidth } from "../common/fitting";
import { showFailure } from "../common/messages";
import type { Members } from "../common/routes";
import { outline } from "./marks";
import type { Model } from "./model";
import { sizeOf } from "./sizes";
import { url } from "./state";
import { showAll, showWindow, widen } from "./steps";
import type { Values } from "./values";

const HEIGHT = 28;
const svg = find("#window svg", SVGSVGElement);

let brushed: { members: Members; width: number } | undefined;
/** An end that is being typed must outlast an answer that arrives meanwhile. */
let typingIn: HTMLInputElement | undefined;

function drawBrush(model: Model): void {
  const { areas } = model.domain;
  const [width, [least = 0, most = 0]] = [sizeOf(svg).width, extent(areas)];
  const [x, y] = [scaleLinear([0, areas.length], [2, width - 2]), scaleLinear([least, most], [HEIGHT - 4, 4])];
  const brush = brushX().extent([
    [x(0), 1],
    [x(areas.length), HEIGHT - 1],
  ]);
  brush.on("end", ({ selection, sourceEvent }: D3BrushEvent<unknown>) => {
    if (!sourceEvent) return;
    const [start = 0, end = 0] = (selection ?? []).map((side) => Math.round(x.invert(Number(side))));
    if (start < end) showWindow(model, [start, end]);
    else drawBrush(model);
  });
  const handle = shape("g");
  const profile = shape("path", { d: `${outline(areas, 0, areas.length, x, y)}V${HEIGHT}H${x(0)}Z`, fill: "#c9cdd9" });
  refill(svg, profile, handle);
  brush(select(handle));
  brush.move(select(handle), [x(model.window[0]), x(model.window[1])]);
}

function showEnd(values: Values, side: "from" | "to", end: string): void {
  const input = find(`#${side}`, HTMLInputElement);
  const take = () => {
    try {
      const typed = values.read(input.value.trim());
      if (typed === url.now[side]) showEnd(values, side, end);
      showFailure();
      url.set({ [side]: typed });
    } catch (cause) {
      input.ariaInvalid = "true";
      showFailure(messageOf(cause));
    }
  };
  input.oninput = () => (typingIn = input);
  input.onblur = () => (typingIn = undefined);
  input.onchange = () => {
    typingIn = undefined;
    input.ariaInvalid = "false";
    take();
  };
  if (typingIn === input) return;
  // The strip that says what is wrong makes the views draw again, which must leave the text to be corrected.
  if (input.ariaInvalid === "true" && input.dataset.end === end) return;
  input.dataset.end = end;
  Object.assign(input, { value: values.plain(end), title: values.label(end), ariaInvalid: "false" });
  input.style.width = `${Math.max(92, Math.min(170, textWidth(input.value, 12) + 22))}px`;
}

export function drawWindow(model: Model): void {
  const [[start, end], { values }] = [model.window, model];
  const actions = {
    earlier: [start > 0, () => widen(model, "earlier")],
    later: [end < values.all.length, () => widen(model, "later")],
    whole: [end - start < values.all.length, showAll],
  } as const;
  for (const [id, [isPossible, onclick]] of Object.entries(actions)) {
    Object.assign(find(`#${id}`, HTMLButtonElement), { disabled: !isPossible, onclick });
  }
  showEnd(values, "from", values.at(start));
  showEnd(values, "to", values.last(end - 1));
  // The members come with the window, so they stay the same while only b changes.
  if (brushed?.members !== model.members || brushed.width !== sizeOf(svg).width) drawBrush(model);
  brushed = { members: model.members, width: sizeOf(svg).width };
}
