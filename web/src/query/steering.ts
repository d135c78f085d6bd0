// The controls for a weight: High, Normal and Off, and a slider for what lies between.

import { element, listen, refill, segmented } from "../common/dom";
import { formatNumber } from "../common/format";

type Level = "high" | "normal" | "off";

const LEVELS = { off: "Off", normal: "Normal", high: "High" };
/** The slider has this many steps to each side of Normal, in equal ratios. Its lowest is Off. */
const STEPS = 4;

/** `weight` is undefined for groups that differ. */
export function levels(name: string, weight: number | undefined, high: number, set: (weight: number) => void): Element {
  const weights = { off: 0, normal: 1, high };
  const chosen = (Object.keys(weights) as Level[]).find((level) => weights[level] === weight) ?? "between";
  return segmented<string>(name, LEVELS, chosen, (level) => set(weights[level as Level]));
}

export class Steering {
  readonly box = element("div", { class: "steering" });
  private readonly buttons = element("span");
  private readonly slider = element("input", { type: "range", min: -STEPS, max: STEPS });
  private shown?: number;

  constructor(
    private readonly name: string,
    private readonly high: number,
    private readonly set: (weight: number, mode?: "draft") => void,
  ) {
    const weight = (step = this.slider.valueAsNumber) =>
      step === -STEPS ? 0 : Number((high ** (step / STEPS)).toPrecision(2));
    this.slider.setAttribute("aria-label", `Weight of ${name}`);
    listen(this.slider, { input: () => set(weight(), "draft"), change: () => set(weight()) });
    this.box.append(this.buttons, this.slider);
  }

  show(weight: number): void {
    if (weight === this.shown) return;
    this.shown = weight;
    refill(this.buttons, levels(this.name, weight, this.high, this.set));
    this.slider.valueAsNumber = Math.max(-STEPS, Math.round((STEPS * Math.log(weight)) / Math.log(this.high)));
    this.slider.setAttribute("aria-valuetext", `${formatNumber(weight)} times normal`);
  }
}
