// One figure at a size that can be read, under the verdicts on its claims.

import { element } from "../common/dom";
import type { Claim, Experiment } from "../common/routes";
import { badge } from "../common/scorecard";
import { notice } from "../common/status";

function verdict({ claim, ours, standing, paper, measured, test, why }: Claim): HTMLElement {
  const facts = Object.entries({ Paper: paper, Measured: measured, Test: test, Why: why }).flatMap(([name, text]) =>
    text ? [element("dt", {}, name), element("dd", {}, text)] : [],
  );
  const summary = element("summary", {}, badge(standing), ` ${ours ? "Our target: " : ""}${claim}`);
  return element("details", { class: "claim" }, summary, element("dl", {}, ...facts));
}

/** `experiment` is undefined while the verdicts are on their way, and for a figure without results. */
export function figureView(id: string, address: string, experiment: Experiment | undefined): HTMLElement {
  return element(
    "article",
    { class: "figure" },
    ...(experiment?.claims.map(verdict) ?? []),
    ...(experiment?.warnings.map(notice) ?? []),
    element("img", { src: address, alt: `Figure ${id}` }),
    experiment && element("p", { class: "muted" }, experiment.caption),
  );
}
