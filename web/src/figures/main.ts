// The report of a results folder, and each of its figures with the files behind it.

import "./style.css";
import { groups } from "d3";
import { string } from "valibot";
import { get, messageOf } from "../common/api";
import { button, element, find, listen, refill, setSummary } from "../common/dom";
import { counted } from "../common/format";
import { showFailure } from "../common/messages";
import type { ReportFolder, Verdicts } from "../common/routes";
import { scorecard } from "../common/scorecard";
import { Status } from "../common/status";
import { field, same, UrlState } from "../common/url";
import { figureView } from "./figure";

const REPORT = "figures/index.html";
const state = new UrlState({ figure: field(string(), "") });
const status = new Status(find(".body", HTMLElement));
let verdicts: Verdicts | undefined;

function address(file: string): string {
  return `/report/${file.split("/").map(encodeURIComponent).join("/")}`;
}

function showContents(figures: string[], chosen: string): void {
  const entry = (label: string, figure: string) =>
    button(label, () => state.set({ figure }), {
      class: "quiet clipped",
      "aria-pressed": figure === chosen,
      "data-key": label,
      title: verdicts?.experiments.find(({ id }) => id === figure)?.title,
    });
  const papers = groups(figures, (figure) => figure.split("-")[0] ?? "").flatMap(([paper, own]) => [
    element("h2", {}, paper),
    ...own.map((figure) => entry(figure, figure)),
  ]);
  refill(find("#contents", HTMLElement), entry("Report and verdicts", ""), ...papers);
}

function showDownloads(files: string[], figure: string): void {
  const wanted = {
    SVG: `figures/${figure}.svg`,
    PNG: `figures/${figure}.png`,
    PDF: `figures/${figure}.pdf`,
    CSV: `results/${figure}.csv`,
    Provenance: `results/${figure}.json`,
  };
  const links = Object.entries(wanted).map(
    ([label, file]) =>
      files.includes(file) && element("a", { class: "button quiet", href: address(file), download: "" }, label),
  );
  refill(find("#downloads", HTMLElement), ...links);
}

/** A click on one of its figures leads to that figure's page here, where the bare file would be a dead end. */
function reportFrame(figures: string[]): HTMLElement {
  const frame = element("iframe", { src: address(REPORT), title: "Report" });
  const follow = (event: MouseEvent) => {
    const link = (event.target as Element).closest("a")?.getAttribute("href");
    const figure = figures.find((id) => link === `${id}.svg`);
    if (!figure) return;
    event.preventDefault();
    state.set({ figure });
  };
  return listen(frame, { load: () => frame.contentDocument?.addEventListener("click", follow) });
}

function show({ folder, files }: ReportFolder): void {
  const figures = files.flatMap((file) => /^figures\/(.+)\.svg$/.exec(file)?.[1] ?? []);
  figures.sort(new Intl.Collator("en", { numeric: true }).compare);
  const figure = figures.includes(state.now.figure) ? state.now.figure : "";
  find("#folder", HTMLElement).textContent = folder;
  const experiment = verdicts?.experiments.find(({ id }) => id === figure);
  find("#title", HTMLElement).textContent = experiment ? `${figure}: ${experiment.title}` : figure || "Report";
  setSummary(counted(figures.length, "figure"));
  showContents(figures, figure);
  showDownloads(files, figure);
  if (!figure && !files.includes(REPORT)) {
    status.empty(
      "This folder has no report yet",
      "Run this in it for a quick one, or leave out the profile for the papers' axes. To see another folder, start the server with --results DIR.",
      element("code", {}, "skywander figures --profile smoke"),
      button("Look again", () => void load(), { class: "primary" }),
    );
    return;
  }
  status.clear();
  const shown = find("#shown", HTMLElement);
  // Loading the report again would lose the reader's place in it.
  if (figure) refill(shown, figureView(figure, address(`figures/${figure}.svg`), experiment));
  else if (!shown.querySelector("iframe")) refill(shown, reportFrame(figures));
}

async function load(): Promise<void> {
  let report: ReportFolder;
  try {
    report = await get("report");
    show(report);
  } catch (cause) {
    status.error(messageOf(cause));
    return;
  }
  try {
    const judged = await get("verdicts");
    showFailure();
    if (same(judged, verdicts)) return;
    verdicts = judged;
    refill(find("#scores div", HTMLElement), scorecard(verdicts));
    find("#scores", HTMLElement).hidden = verdicts.experiments.length === 0;
    show(report);
  } catch (cause) {
    showFailure(`There are no verdicts: ${messageOf(cause)}`);
  }
}

state.onChange(() => void load());
void load();
