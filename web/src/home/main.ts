// The start page: the way to each explorer, the tables on offer, and how the papers have fared.

import "./style.css";
import { get, messageOf } from "../common/api";
import { element, find, refill } from "../common/dom";
import { fileButton, onDrop } from "../common/drops";
import { showFailure } from "../common/messages";
import { limitsOf, removeButton } from "../common/picker";
import type { TableEntry } from "../common/routes";
import { scorecard } from "../common/scorecard";
import { isOwn, tables } from "../common/tables";
import { Uploader } from "../common/uploader";
import { drawPictures } from "./pictures";

function entry(table: TableEntry): HTMLElement {
  const { name, file, credit } = table;
  const link = (page: string, label: string) =>
    element("a", { href: `/${page}?table=${encodeURIComponent(name)}`, "aria-label": `${name} in ${label}` }, label);
  return element(
    "li",
    {},
    element("strong", { class: "wrapped" }, name),
    element("span", { class: "muted wrapped" }, credit ?? `Your file ${file} `, isOwn(table) && removeButton(name)),
    element("span", { class: "links" }, link("lens", "SkyLens"), link("ranges", "Data ranges"), link("query", "Query")),
  );
}

async function showTables(): Promise<void> {
  const listing = await tables.list();
  const ownFirst = listing.tables.toSorted((a, b) => Number(isOwn(b)) - Number(isOwn(a)));
  refill(find("#tables ul", HTMLElement), ...ownFirst.map(entry));
  find("#limits", HTMLElement).textContent = `The pages open ${limitsOf(listing)}.`;
}

/** Most folders have no results, and the page then says nothing of them. */
async function showScores(): Promise<void> {
  const verdicts = await get("verdicts");
  refill(find("#scores .body", HTMLElement), scorecard(verdicts));
  find("#scores", HTMLElement).hidden = verdicts.papers.length === 0 && verdicts.targets === null;
}

const failed = (cause: unknown) => showFailure(messageOf(cause));
const uploader = new Uploader();
drawPictures();
find("#tables header", HTMLElement).append(fileButton("Open files…", uploader.open));
find("#tables header", HTMLElement).after(uploader.flagFields);
onDrop(uploader.open);
tables.onChange(() => void showTables().catch(failed));
showTables().catch(failed);
showScores().catch(failed);
