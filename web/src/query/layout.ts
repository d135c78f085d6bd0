// Where the parts of a line stand, in pixels from the left. Long names and exact values get the room that they need.

import { max } from "d3";
import { Names, textWidth } from "../common/fitting";
import type { Interval } from "../common/routes";
import { nameOf, type Progress } from "./progress";

export interface Layout {
  names: Names;
  nameWidth: number;
  /** Where the controls for the weight start. Undefined once there is nothing to steer. */
  steering: number | undefined;
  hasSlider: boolean;
  bar: [left: number, right: number];
  /** Where the columns of numbers end. One that has no room is undefined. */
  ends: Record<"estimate" | "truth" | "error" | "walks", number | undefined>;
}

export const NAME_LEFT = 12;
const WIDTHS = { name: 140, buttons: 140, slider: 80, number: 84, error: 80, walks: 66, bar: 110 };
const DIGIT = 7.7;

/** Writing every group's value at every slice would be slow, so its digits are counted. */
function exactWidth(interval: Interval | undefined): number {
  if (!interval?.known) return 0;
  const [whole = "", fraction = ""] = String(Number((interval.estimate ?? 0).toPrecision(15))).split(".");
  return Math.min(220, DIGIT * (interval.text?.length ?? whole.length * 1.2 + fraction.length + 0.5) + 12);
}

export class Layouter {
  private measured = { key: "", names: new Names([]), longest: 0 };

  constructor(private readonly progress: Progress) {}

  fit(width: number): Layout {
    const { progress } = this;
    const { groups, stopped } = progress.snapshot;
    const { names, longest } = this.measureNames();
    const widest = (of: (group: (typeof groups)[number]) => Interval | undefined) =>
      Math.max(WIDTHS.number, max(groups, (group) => exactWidth(of(group))) ?? 0);
    const estimate = widest((group) => progress.intervalOf(group));
    const truth = progress.truth ? widest((group) => progress.truthOf(group)) + 14 : 0;
    const buttons = progress.truth || stopped === "exact" ? 0 : WIDTHS.buttons;
    let spare = width - NAME_LEFT - WIDTHS.name - buttons - WIDTHS.bar - estimate - truth - WIDTHS.error - 28;
    const take = (wanted: number) => (spare >= wanted ? ((spare -= wanted), wanted) : 0);
    const [walks, slider] = [take(WIDTHS.walks), buttons && take(WIDTHS.slider)];
    const nameWidth = WIDTHS.name + Math.max(0, Math.min(longest - WIDTHS.name, spare * 0.75));
    const error = width - 14 - walks;
    const [barLeft, estimateEnd] = [NAME_LEFT + nameWidth + 6 + buttons + slider, error - WIDTHS.error - truth];
    return {
      names,
      nameWidth,
      steering: buttons ? NAME_LEFT + nameWidth + 6 : undefined,
      hasSlider: slider > 0,
      bar: [barLeft, Math.max(barLeft, estimateEnd - estimate - 8)],
      ends: {
        estimate: estimateEnd,
        truth: truth ? error - WIDTHS.error : undefined,
        error,
        walks: walks ? width - 14 : undefined,
      },
    };
  }

  private measureNames(): { names: Names; longest: number } {
    const { groups, selection } = this.progress.snapshot;
    // Only a list that is picked from the groups changes without growing.
    const key = selection ? groups.map(({ id }) => id).join() : String(groups.length);
    if (key !== this.measured.key) {
      const all = groups.map(nameOf);
      const longest = all.reduce((soFar, name) => (name.length > soFar.length ? name : soFar), "");
      const width = Math.max(this.measured.longest, textWidth(longest, 12, 500) * 1.05 + 14);
      this.measured = { key, names: new Names(all), longest: width };
    }
    return this.measured;
  }
}
