// The report of a results folder, and each of its figures with the files behind it.

import "./style.css";
import { groups } from "d3";
import { string } from "valibot";
import { get, messageOf } from "../common/api";
import { button, element, find, refill, setSummary } from "../common/dom";
import { counted } from "../common/format";
import type { ReportFolder } from "../common/routes";
import { Status } from "../common/status";
import { field, UrlState } from "../common/url";

const REPORT = "figures/index.html";
const state = new UrlState({ figure: field(string(), "") });
const status = new Status(find(".body", HTMLElement));

function address(file: string): string {
  return `/report/${file.split("/").map(encodeURIComponent).join("/")}`;
}

function showContents(figures: string[], chosen: string): void {
  const entry = (label: string, figure: string) =>
    button(label, () => state.set({ figure }), {
      class: "quiet clipped",
      "aria-pressed": figure === chosen,
      "data-key": label,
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

function show({ folder, files }: ReportFolder): void {
  const figures = files.flatMap((file) => /^figures\/(.+)\.svg$/.exec(file)?.[1] ?? []);
  figures.sort(new Intl.Collator("en", { numeric: true }).compare);
  const figure = figures.includes(state.now.figure) ? state.now.figure : "";
  find("#folder", HTMLElement).textContent = folder;
  find("#title", HTMLElement).textContent = figure || "Report";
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
  const content = figure
    ? element("img", { src: address(`figures/${figure}.svg`), alt: `Figure ${figure}` })
    : element("iframe", { src: address(REPORT), title: "Report" });
  refill(find("#shown", HTMLElement), content);
}

async function load(): Promise<void> {
  try {
    show(await get("report"));
  } catch (cause) {
    status.error(messageOf(cause));
  }
}

state.onChange(() => void load());
void load();
