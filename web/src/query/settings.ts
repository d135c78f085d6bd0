// The sidebar's fields for how to sample, and when to stop.

import { element, find, listen } from "../common/dom";
import { formatNumber } from "../common/format";
import { ALGORITHMS } from "../common/routes";
import { submit } from "./editor";
import { percent } from "./progress";
import { CONFIDENCES, RATES, url } from "./state";

function choice(options: (readonly [string | number, string])[], choose: (value: string) => void): HTMLSelectElement {
  const select = element("select", {}, ...options.map(([value, label]) => element("option", { value }, label)));
  return listen(select, { change: () => choose(select.value) });
}

function labelled(label: string, control: HTMLElement): HTMLElement {
  control.setAttribute("aria-label", label);
  return element("label", { class: "field grow" }, label, control);
}

const algorithm = choice(Object.entries(ALGORITHMS), (algorithm) => submit({ algorithm }));
const confidence = choice(
  CONFIDENCES.map((share) => [share, percent.format(share)]),
  (share) => url.set({ confidence: Number(share) }, "replace"),
);
const rate = choice(
  RATES.map((walks) => [walks, walks > 0 ? `${formatNumber(walks)} walks a second` : "None: full speed"]),
  (walks) => url.set({ rate: Number(walks) }, "replace"),
);
const error = element("input", { type: "number", min: 0, max: 100, step: "any", placeholder: "none" });
listen(error, { change: () => error.reportValidity() && url.set({ error: Number(error.value) / 100 }, "replace") });

find("#settings", HTMLElement).append(
  labelled("Algorithm", algorithm),
  element("div", { class: "row" }, labelled("Target error, %", error), labelled("Confidence", confidence)),
  labelled("Throttle", rate),
);

export function showSettings(): void {
  algorithm.value = url.now.algorithm;
  confidence.value = String(url.now.confidence);
  rate.value = String(url.now.rate);
  error.value = url.now.error > 0 ? String(Number((url.now.error * 100).toPrecision(12))) : "";
}
