// SkyLens (Zhao et al.): four views of a skyline around one selection.

import "./style.css";
import { button, find } from "../common/dom";
import { downloadSvg } from "../common/export";
import { hideTooltip } from "../common/tooltip";
import { ComparisonView } from "./comparison/view";
import { addNarrowing } from "./controls/narrowing";
import { ControlPanel } from "./controls/panel";
import { Loader } from "./loader";
import { ProjectionView } from "./projection/view";
import { Selection } from "./selection";
import { url } from "./state";
import { showTerms } from "./table/terms";
import { TableView } from "./table/view";

const selection = new Selection();
const projection = new ProjectionView(selection);
new ComparisonView(selection);
new TableView(selection);
showTerms(selection);
addNarrowing(selection);
selection.on("model", hideTooltip);

for (const name of ["projection", "comparison", "table"] as const) {
  const card = find(`#${name}`, HTMLElement);
  const save = () => downloadSvg(`${url.now.table}-${name}`, card);
  const enlarge = button("", () => url.set({ enlarged: url.now.enlarged === name ? "" : name }), {
    class: "quiet enlarge",
    "aria-label": `Enlarge the ${name}`,
    title: "Fill the window, or go back to all views",
  });
  const saver = button("SVG", name === "projection" ? () => projection.asVectors(save) : save, {
    class: "quiet",
    "aria-label": `Save the ${name} as SVG`,
  });
  card.querySelector("header")?.append(saver, enlarge);
  const arrange = () => {
    card.hidden = ![name, ""].includes(url.now.enlarged);
    card.classList.toggle("enlarged", url.now.enlarged === name);
    enlarge.ariaPressed = String(url.now.enlarged === name);
  };
  url.onChange(arrange);
  arrange();
}

find("#help", HTMLElement).addEventListener("click", () => find("#guide", HTMLDialogElement).showModal());

// Labels are measured to fit, which needs the font.
await document.fonts.load("11px Inter").catch(() => undefined);
new Loader(selection, new ControlPanel(selection)).load();
