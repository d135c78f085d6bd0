// The sidebar's examples, and its tables with their columns.

import { messageOf } from "../common/api";
import { decisionList } from "../common/decisions";
import { button, element, find, listen, refill } from "../common/dom";
import { counted } from "../common/format";
import { fileButton, onDrop, Uploader } from "../common/picker";
import type { Column, TableEntry } from "../common/routes";
import { notice } from "../common/status";
import { describeTable, listTables, uploadLimit } from "../common/tables";
import { insert } from "./editor";
import { exampleOn, quoted, shippedExamples, stateOf, type Example } from "./examples";
import { url } from "./state";

const KINDS = { number: "number", time: "date", text: "text" };

function columnButton({ name, kind }: Column): HTMLElement {
  const made = button(element("span", { class: "grow clipped" }, name), () => insert(quoted(name)), {
    class: "quiet row",
    title: `Put ${name} into the query`,
  });
  made.append(element("span", { class: "hint" }, KINDS[kind]));
  return made;
}

/** A table is read when it is first unfolded. */
function tableEntry({ name, credit }: TableEntry): HTMLDetailsElement {
  const [size, columns] = [element("span", { class: "hint" }), element("div", { class: "columns" })];
  const title = element("span", { class: "grow clipped", title: credit ?? name }, name);
  const details = element(
    "details",
    { "data-table": name },
    element("summary", { class: "row" }, title, size),
    columns,
  );
  const describe = async () => {
    refill(columns, element("p", { class: "hint" }, "Reading…"));
    const table = await describeTable(name);
    size.textContent = counted(table.rows, "row");
    const sample = button("Query this table", () => url.set(stateOf(exampleOn(table))), { class: "quiet sample" });
    refill(columns, ...table.columns.map(columnButton), ...table.unreadable.map(notice), decisionList(table), sample);
  };
  const failed = (cause: unknown) => refill(columns, notice(messageOf(cause)));
  return listen(details, { toggle: () => details.open && !size.textContent && void describe().catch(failed) });
}

export class Catalogue {
  private tables: TableEntry[] = [];
  private readonly list = element("div");
  private readonly hint = element("p", { class: "hint" });

  constructor() {
    const uploader = new Uploader((name) => this.opened(name));
    const open = (file: File) => void uploader.open(file);
    find("#tables .row", HTMLElement).append(fileButton("Open…", open));
    find("#tables", HTMLElement).append(uploader.message, this.list, this.hint);
    onDrop(open);
  }

  async load(): Promise<void> {
    const listing = await listTables();
    this.tables = listing.tables.toSorted((a, b) => Number(a.origin === "shipped") - Number(b.origin === "shipped"));
    refill(this.list, ...this.tables.map(tableEntry));
    this.hint.textContent = `Open or drop a CSV, JSON Lines, Parquet, Arrow or xlsx file of up to ${uploadLimit(listing)}.`;
    this.follow();
  }

  /** A query on the table that a link names, else on the user's first file, else the paper's. */
  async firstExample(): Promise<Example | undefined> {
    const name = url.now.table || this.tables.find(({ origin }) => origin === "file")?.name;
    return name ? exampleOn(await describeTable(name)) : Object.values(shippedExamples(this.tables))[0];
  }

  /** Marks the example that is running, and unfolds the tables that the query names. */
  follow(): void {
    const choices = Object.entries(shippedExamples(this.tables)).map(([label, example]) => {
      const look = { class: "quiet clipped", "aria-pressed": example.sql === url.now.sql, "data-key": label };
      return button(label, () => url.set(stateOf(example)), look);
    });
    refill(find("#examples", HTMLElement), element("h2", {}, "Examples"), element("div", {}, ...choices));
    const words = url.now.sql.toLowerCase().split(/[^\p{L}\p{N}_]+/u);
    const tables = this.list.querySelectorAll<HTMLDetailsElement>("details[data-table]");
    for (const table of tables) table.open ||= words.includes(table.dataset.table ?? "");
  }

  private async opened(name: string): Promise<void> {
    await this.load();
    url.set(stateOf(exampleOn(await describeTable(name))));
  }
}
