// Data ranges (Hung et al., section VI): cut, compare, drill down and widen.

import "./style.css";
import { find } from "../common/dom";
import { hideTooltip } from "../common/tooltip";
import { Controls } from "./controls";
import { Lanes } from "./lanes";
import { Loader } from "./loader";
import { drawLoss } from "./loss";
import type { Model } from "./model";
import { drawOverlay } from "./overlay";
import { drawPanels } from "./panels";
import { addSaving } from "./saving";
import { watchSizes } from "./sizes";
import { url } from "./state";
import { drawTimeline } from "./timeline";
import { drawWindow } from "./window";

const controls = new Controls();
const lanes = new Lanes();

function draw(model: Model | undefined): void {
  hideTooltip();
  controls.showReference(model);
  lanes.follow(model);
  if (!model) return;
  for (const view of [drawTimeline, drawWindow, drawLoss, drawOverlay, drawPanels]) view(model);
}

const loader = new Loader(controls, draw);
watchSizes([...document.querySelectorAll(".body > .fill, #window svg")], () => loader.model && draw(loader.model));
find("#clear-overlay", HTMLElement).onclick = () => url.set({ overlay: [] });
addSaving(() => loader.model);
loader.load();
