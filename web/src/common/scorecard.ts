// How the claims of each paper have fared in a results folder.

import "./scorecard.css";
import { element } from "./dom";
import type { PaperScore, Verdicts } from "./routes";

/** `standing` is a verdict, such as `reproduced`. */
export function badge(standing: string, label = standing.replace("-", " ")): HTMLElement {
  return element("span", { class: `verdict ${standing}` }, label);
}

function line({ paper, reproduced, differs, undecided, not_run }: PaperScore): HTMLElement {
  const counts = Object.entries({ reproduced, differs, undecided, "not-run": not_run }).filter(
    ([, count]) => count > 0,
  );
  const badges = counts.map(([standing, count]) => badge(standing, `${count} ${standing.replace("-", " ")}`));
  return element("li", {}, element("strong", {}, paper), element("span", {}, ...badges));
}

export function scorecard({ papers, targets, caveats }: Verdicts): HTMLElement {
  return element(
    "div",
    { class: "scorecard" },
    element("ul", {}, ...papers.map(line)),
    targets !== null && element("p", { class: "hint" }, targets),
    ...caveats.map((caveat) => element("p", { class: "notice" }, caveat)),
  );
}
