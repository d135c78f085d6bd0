// The colours that mean the same in every view. The scales are ColorBrewer's, safe with colour blindness.

import { interpolateOranges, range, schemeRdBu } from "d3";
import { ramp } from "../common/legend";

export const INK = "#171a2b";
export const ACCENT = "#4f46e5";
export const SECTOR = "#8490bd";
/** The sectors of a point outside the skyline. */
export const RUNNER_UP = "#c9cede";
export const DENSITY = "#d5daf0";

const SCORES = range(9).map((step) => interpolateOranges(0.15 + step * 0.1));
/** From worse to better, with grey for a tie. */
export const DIFFERENCES = (schemeRdBu[9] ?? []).with(4, "#e4e4e7");

export function scoreColour(score: number, topScore: number): string {
  return interpolateOranges(0.15 + (0.8 * score) / topScore);
}

/** The darkest step is beyond two standard deviations. Only a true tie is grey. */
export function differenceColour(difference: number): string {
  const step = Math.sign(difference) * Math.min(4, Math.ceil(Math.abs(difference) * 1.5));
  return DIFFERENCES[4 + step] ?? INK;
}

export function scoreKey(topScore: string): HTMLElement {
  return ramp("Dominates 0", SCORES, topScore);
}

export function differenceKey(subject: string): HTMLElement {
  return ramp(`${subject} 2σ worse`, DIFFERENCES, "better");
}
