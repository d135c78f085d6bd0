// The sidebar's examples, and its tables with their columns.

import { messageOf } from "../common/api";
import { decisionList } from "../common/decisions";
import { button, element, find, listen, refill } from "../common/dom";
import { fileButton, onDrop } from "../common/drops";
import { counted } from "../common/format";
import { showFailure } from "../common/messages";
import { limitsOf, removeButton } from "../common/picker";
import type { Column, TableEntry } from "../common/routes";
import { notice } from "../common/status";
import { isOwn, tables } from "../common/tables";
import { Uploader } from "../common/uploader";
import { insert } from "./editor";
import { exampleOn, quoted, shippedExamples, stateOf, type Example } from "./examples";
import { url } from "./state";

const KINDS = { number: "number", time: "date", text: "text" };

/** The words of the query that runs, among which are the names of its tables. */
export function wordsOfQuery(): string[] {
  return url.now.sql.toLowerCase().split(/[^\p{L}\p{N}_]+/u);
}

function columnButton({ name, kind, goal }: Column): HTMLElement {
  const made = button(element("span", { class: "grow wrapped" }, name), () => insert(quoted(name)), {
    class: "quiet row",
    title: `Put ${name} into the query`,
  });
  const unit = goal.scale === "numbers" && kind === "number" ? goal.unit : null;
  made.append(element("span", { class: "hint" }, unit ?? KINDS[kind]));
  return made;
}

export class Catalogue {
  private entries: TableEntry[] = [];
  private readonly list = element("div");
  private readonly hint = element("p", { class: "hint" });
  /** The last query that the page wrote by itself. Any other is the user's work, and an opened file leaves it. */
  private suggested = "";

  constructor() {
    const uploader = new Uploader({ opened: (names) => this.opened(names), inUse: wordsOfQuery });
    find("#tables .row", HTMLElement).append(fileButton("Open…", uploader.open));
    find("#tables", HTMLElement).append(uploader.flagFields, this.list, this.hint);
    onDrop(uploader.open);
    tables.onChange(() => void this.load().catch((cause: unknown) => showFailure(messageOf(cause))));
  }

  async load(): Promise<void> {
    const listing = await tables.list();
    const unfolded = this.folds().flatMap((fold) => (fold.open ? (fold.dataset.table ?? []) : []));
    this.entries = listing.tables.toSorted((a, b) => Number(isOwn(b)) - Number(isOwn(a)));
    refill(this.list, ...this.entries.map((entry) => this.tableEntry(entry)));
    this.hint.textContent = `Open or drop ${limitsOf(listing)}.`;
    this.unfold(unfolded);
    this.follow();
  }

  /** A query on the table that a link names, else on the user's first file, else the paper's. */
  async suggestFirst(): Promise<void> {
    const name = url.now.table || this.entries.find(({ origin }) => origin === "file")?.name;
    const example = name ? exampleOn(await tables.describe(name)) : Object.values(shippedExamples(this.entries))[0];
    if (example && url.now.draft === null) this.suggest(example, "replace");
  }

  /** Marks the example that is running, and unfolds the tables that the query names. */
  follow(): void {
    const choices = Object.entries(shippedExamples(this.entries)).map(([label, example]) => {
      const look = { class: "quiet clipped", "aria-pressed": example.sql === url.now.sql, "data-key": label };
      return button(label, () => this.suggest(example), look);
    });
    refill(find("#examples", HTMLElement), element("h2", {}, "Examples"), element("div", {}, ...choices));
    this.unfold(wordsOfQuery());
  }

  private suggest(example: Example, mode: "push" | "replace" = "push"): void {
    this.suggested = example.sql;
    url.set(stateOf(example), mode);
  }

  private folds(): HTMLDetailsElement[] {
    return [...this.list.querySelectorAll<HTMLDetailsElement>("details[data-table]")];
  }

  private unfold(names: string[]): void {
    for (const fold of this.folds()) fold.open ||= names.includes(fold.dataset.table ?? "");
  }

  /** A query on one of these tables has been started again already, since that table has changed. */
  private async opened(names: string[]): Promise<void> {
    await this.load();
    this.unfold(names);
    const example = exampleOn(await tables.describe(names[0] ?? ""));
    const { sql, draft } = url.now;
    const isUntouched = draft === null && (sql === "" || sql === this.suggested);
    if (isUntouched && !wordsOfQuery().some((word) => names.includes(word))) this.suggest(example);
  }

  /** A table is read when it is first unfolded. */
  private tableEntry(entry: TableEntry): HTMLDetailsElement {
    const { name, credit, file } = entry;
    const [size, columns] = [element("span", { class: "hint" }), element("div", { class: "columns" })];
    const title = element("span", { class: "grow wrapped", title: credit ?? file }, name);
    const summary = element("summary", { class: "row" }, title, size);
    const details = element("details", { "data-table": name }, summary, columns);
    const remover = isOwn(entry) && removeButton(name);
    const describe = async () => {
      refill(columns, element("p", { class: "hint" }, "Reading…"));
      const table = await tables.describe(name);
      size.textContent = counted(table.rows, "row");
      const sample = button("Query this table", () => this.suggest(exampleOn(table)), { class: "quiet sample" });
      const actions = element("div", { class: "row actions" }, sample, remover);
      refill(
        columns,
        ...table.columns.map(columnButton),
        ...[table.trouble ?? [], table.unreadable].flat().map(notice),
        decisionList(table),
        actions,
      );
    };
    const failed = (cause: unknown) => refill(columns, notice(messageOf(cause)), remover);
    return listen(details, { toggle: () => details.open && !size.textContent && void describe().catch(failed) });
  }
}
