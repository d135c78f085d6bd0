// Progressive queries (Procopio et al., sections 6 and 7): watch the estimates, and steer the walks.

import "./style.css";
import { messageOf } from "../common/api";
import { button, find, onResize, refill } from "../common/dom";
import type { Place } from "../common/routes";
import { notice, Status } from "../common/status";
import { hideTooltip } from "../common/tooltip";
import { Catalogue } from "./catalogue";
import { drawConvergence } from "./convergence";
import { clearMistake, isShown, onRun, showMistake, showSql } from "./editor";
import { stateOf } from "./examples";
import { GroupList, scroller } from "./list";
import { Runner } from "./runner";
import { addSaving } from "./saving";
import { showSettings } from "./settings";
import { UNSTEERED, url } from "./state";
import { drawToolbar } from "./toolbar";

const status = new Status(find("#estimates .body", HTMLElement));
const catalogue = new Catalogue();
const runner = new Runner({ started, moved: redraw, failed });
let list: GroupList | undefined;
let frame = 0;

function redraw(): void {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    drawToolbar(runner);
    drawConvergence(runner.progress, list?.pointed);
    list?.draw();
  });
}

function showWarnings(warnings: string[]): void {
  refill(find("#warnings", HTMLElement), ...warnings.map(notice));
  find("#warnings", HTMLElement).hidden = warnings.length === 0;
}

function started(warnings: string[]): void {
  list = runner.progress && new GroupList(runner.progress, redraw);
  showWarnings(warnings);
  status.clear();
  redraw();
}

function failed(message: string, place?: Place): void {
  list = undefined;
  redraw();
  // A place means nothing in a text that has been edited since.
  if (place && isShown(url.now.sql)) {
    showMistake(message, place);
    status.empty("The query has a mistake", "It is marked above. Correct it, and run the query again.");
  } else {
    status.error(message, button("Try again", restart));
  }
}

function restart(): void {
  list = undefined;
  hideTooltip();
  showWarnings([]);
  clearMistake();
  redraw();
  if (url.now.sql.trim()) {
    status.loading("Reading the tables and building their indexes…");
    runner.start();
  } else {
    runner.stop();
    status.empty("Ask a question", "Write a query above, or choose an example on the left.");
  }
}

url.onChange((changed) => {
  showSettings();
  if (changed.has("sql")) {
    showSql(url.now.sql);
    catalogue.follow();
    runner.isPaused = false;
  }
  if (changed.has("sql") || changed.has("algorithm")) restart();
  else if ((["weights", "others", "error", "confidence"] as const).some((name) => changed.has(name))) runner.steer();
  redraw();
});
onRun((sql) => {
  runner.isPaused = false;
  if (sql === url.now.sql) restart();
  else url.set({ sql, ...UNSTEERED });
});
const actions = { pause: () => runner.togglePause(), finish: () => runner.finishExactly(), reset: restart };
for (const [id, act] of Object.entries(actions)) {
  find(`#${id}`, HTMLElement).onclick = () => {
    act();
    redraw();
  };
}
scroller.onscroll = redraw;
onResize(scroller, redraw);
onResize(find("#convergence .body", HTMLElement), redraw);
addSaving(() => list);

async function open(): Promise<void> {
  showSettings();
  showSql(url.now.sql);
  if (url.now.sql) restart();
  await catalogue.load();
  const example = url.now.sql ? undefined : await catalogue.firstExample();
  if (example) url.set(stateOf(example), "replace");
}

open().catch((cause: unknown) => failed(messageOf(cause)));
