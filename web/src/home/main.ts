// The start page: the way to each explorer, and the tables on offer.

import "./style.css";
import { messageOf } from "../common/api";
import { element, find, refill } from "../common/dom";
import { fileButton, onDrop } from "../common/picker";
import type { TableEntry } from "../common/routes";
import { sentence } from "../common/status";
import { listTables, uploadTable } from "../common/tables";
import { drawPictures } from "./pictures";

const list = find("#tables ul", HTMLElement);

function entry({ name, file, credit }: TableEntry): HTMLElement {
  const link = (page: string, label: string) =>
    element("a", { href: `/${page}?table=${encodeURIComponent(name)}`, "aria-label": `${name} in ${label}` }, label);
  return element(
    "li",
    {},
    element("strong", { class: "clipped" }, name),
    element("span", { class: "muted" }, credit ?? `Your file ${file}`),
    link("lens", "SkyLens"),
    link("ranges", "Data ranges"),
    link("query", "Query"),
  );
}

async function showTables(upload?: File): Promise<void> {
  try {
    if (upload) await uploadTable(upload);
    const { tables } = await listTables();
    const shippedLast = (table: TableEntry) => Number(table.origin === "shipped");
    refill(list, ...tables.toSorted((a, b) => shippedLast(a) - shippedLast(b)).map(entry));
  } catch (cause) {
    list.querySelector(".notice")?.remove();
    list.prepend(element("li", { class: "notice", role: "alert" }, sentence(messageOf(cause))));
  }
}

const open = (file: File) => void showTables(file);
drawPictures();
find("#tables header", HTMLElement).append(fileButton("Open a file…", open));
onDrop(open);
void showTables();
