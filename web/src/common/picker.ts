// Choosing a table: from the server's list, from the file dialog, or by dropping a file on the page.

import { messageOf } from "./api";
import { decisionList } from "./decisions";
import { button, element, listen, refill } from "./dom";
import { fileButton, onDrop } from "./drops";
import { showMessages } from "./messages";
import type { Listing, TableDescription, TableEntry } from "./routes";
import { isOwn, tables } from "./tables";
import { sizeInWords, Uploader } from "./uploader";

export function limitsOf({ upload_limit, upload_memory }: Listing): string {
  const sizes = `${sizeInWords(upload_limit)} each, ${sizeInWords(upload_memory)} in all`;
  return `CSV, JSON Lines, Parquet, Arrow or xlsx files: ${sizes}`;
}

/** `removed` follows, if it has worked. */
export function removeButton(name: string, removed?: () => void): HTMLElement {
  const remove = async () => {
    await tables.remove(name);
    showMessages("files", [{ kind: "note", text: `Removed \`${name}\`. Its file is untouched` }]);
    removed?.();
  };
  const failed = (cause: unknown) => showMessages("files", [{ kind: "error", text: messageOf(cause) }]);
  const look = { class: "quiet", "aria-label": `Remove ${name}`, title: "Free its memory. The file stays" };
  return button("Remove", () => void remove().catch(failed), look);
}

interface Page {
  /** The shipped table to start with. */
  usual: string;
  /** Its own table first. That is empty until one is chosen. */
  inUse: () => string[];
  /** Goes to another table, or with none to the page's start. */
  choose: (table: TableDescription | undefined) => void;
}

export class TablePicker {
  private readonly select = element("select", { class: "grow", "aria-label": "Table" });
  private readonly hint = element("p", { class: "hint" });
  private readonly about = element("div", { class: "about" });
  private described?: TableDescription;

  constructor(
    parent: Element,
    private readonly page: Page,
  ) {
    const uploader = new Uploader({ opened: (names) => this.opened(names), inUse: page.inUse });
    parent.append(
      element("div", { class: "row" }, this.select, fileButton("Open…", uploader.open)),
      this.hint,
      uploader.flagFields,
      this.about,
    );
    const failed = (cause: unknown) => showMessages("files", [{ kind: "error", text: messageOf(cause) }]);
    const change = () => {
      showMessages("files", []);
      refill(uploader.flagFields);
      tables.describe(this.select.value).then(page.choose, failed);
    };
    listen(this.select, { change });
    onDrop(uploader.open);
    tables.onChange(() => void this.list());
  }

  /** The page's table. Without one it is the first file of the command line, else the usual one. */
  async describe(signal: AbortSignal): Promise<TableDescription> {
    const name = await this.list();
    const table = await tables.describe(name).catch((cause: unknown) => {
      this.showAbout(undefined);
      throw cause;
    });
    signal.throwIfAborted();
    this.showAbout(table);
    return table;
  }

  /** A table that is in use already is shown anew because it has changed. */
  private async opened(names: string[]): Promise<void> {
    const [first] = names;
    if (first && !this.page.inUse().some((name) => names.includes(name)))
      this.page.choose(await tables.describe(first));
  }

  private async list(): Promise<string> {
    const listing = await tables.list();
    const own = listing.tables.filter(isOwn);
    const chosen = this.page.inUse()[0] || (own.find(({ origin }) => origin === "file")?.name ?? this.page.usual);
    const entry = listing.tables.find(({ name }) => name === chosen);
    const option = ({ name }: TableEntry) => element("option", { value: name }, name);
    const group = (label: string, entries: TableEntry[]) =>
      entries.length > 0 && element("optgroup", { label }, ...entries.map(option));
    refill(
      this.select,
      !entry && element("option", { value: chosen, disabled: true }, `${chosen} (not open)`),
      group("Your files", own),
      group(
        "Shipped data",
        listing.tables.filter((table) => !isOwn(table)),
      ),
    );
    this.select.value = chosen;
    this.select.title = entry?.credit ?? entry?.file ?? "";
    this.hint.textContent = `Or drop ${limitsOf(listing)}.`;
    return chosen;
  }

  private showAbout(table: TableDescription | undefined): void {
    // Drawing the list again would fold it.
    if (table === this.described) return;
    this.described = table;
    const remover = table && isOwn(table) && removeButton(table.name, () => this.page.choose(undefined));
    refill(this.about, remover, table && decisionList(table));
  }
}
