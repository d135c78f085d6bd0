// Progressive queries (Procopio et al., sections 6 and 7): watch the estimates, and steer the walks.

import "./style.css";
import { messageOf } from "../common/api";
import { button, find, onResize } from "../common/dom";
import { showFailure, showWarnings } from "../common/messages";
import type { Place } from "../common/routes";
import { Status } from "../common/status";
import { tables } from "../common/tables";
import { hideTooltip } from "../common/tooltip";
import { Catalogue, wordsOfQuery } from "./catalogue";
import { drawConvergence } from "./convergence";
import { clearMistake, onRun, showMistake, showSql, submit } from "./editor";
import { GroupList, scroller } from "./list";
import { Runner } from "./runner";
import { addSaving } from "./saving";
import { showSettings } from "./settings";
import { url } from "./state";
import { drawToolbar, unmetWarning } from "./toolbar";

const status = new Status(find("#estimates .body", HTMLElement));
const catalogue = new Catalogue();
const runner = new Runner({ started, moved: redraw, failed });
let list: GroupList | undefined;
/** About the tables of the run. */
let warnings: string[] = [];
let frame = 0;

function redraw(): void {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    drawToolbar(runner);
    drawConvergence(runner.progress, list?.pointed);
    list?.draw();
    const unmet = runner.progress && unmetWarning(runner.progress);
    showWarnings("answer", [...(unmet ? [unmet] : []), ...warnings]);
  });
}

function started(ofTables: string[]): void {
  list = runner.progress && new GroupList(runner.progress, redraw);
  warnings = ofTables;
  status.clear();
  redraw();
}

function failed(message: string, place?: Place): void {
  list = undefined;
  redraw();
  // A place means nothing in a text that has been edited since.
  if (place && url.now.draft === null) {
    showMistake(message, place);
    status.empty("The query has a mistake", "It is marked above. Correct it, and run the query again.");
  } else {
    status.error(message, button("Try again", runAsWritten));
  }
}

function restart(): void {
  list = undefined;
  hideTooltip();
  warnings = [];
  showFailure();
  clearMistake();
  redraw();
  if (url.now.sql.trim()) {
    status.loading("Reading the tables and building their indexes…");
    runner.start();
  } else {
    runner.stop();
    status.empty("Ask a question", "Write a query above, or choose an example in the sidebar.");
  }
}

function runAsWritten(): void {
  runner.isPaused = false;
  const { sql } = url.now;
  submit();
  if (url.now.sql === sql) restart();
}

url.onChange((changed) => {
  showSettings();
  showSql();
  if (changed.has("sql")) {
    catalogue.follow();
    runner.isPaused = false;
  }
  if (changed.has("sql") || changed.has("algorithm")) restart();
  else if ((["weights", "others", "error", "confidence"] as const).some((name) => changed.has(name))) runner.steer();
  redraw();
});
onRun(runAsWritten);
tables.onChange((names) => {
  if (wordsOfQuery().some((word) => names.has(word))) restart();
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
  showSql();
  if (url.now.sql || url.now.draft !== null) restart();
  await catalogue.load();
  if (!url.now.sql) await catalogue.suggestFirst();
}

open().catch((cause: unknown) => failed(messageOf(cause)));
