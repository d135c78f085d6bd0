// Choosing a table: from the server's list, from the file dialog, or by dropping a file on the page.

import { messageOf } from "./api";
import { decisionList } from "./decisions";
import { button, element, listen, refill } from "./dom";
import type { TableDescription, TableEntry } from "./routes";
import { notice } from "./status";
import { listTables, uploadLimit, uploadTable } from "./tables";

export function fileButton(label: string, take: (file: File) => void): HTMLElement {
  const input = element("input", { type: "file", hidden: true });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (file) take(file);
    // Else choosing the same file again, after correcting it, would be no change.
    input.value = "";
  });
  const opener = button(label, () => input.click());
  return element("span", {}, opener, input);
}

export function onDrop(take: (file: File) => void): void {
  const hasFile = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
  listen(document, {
    dragover: (event) => {
      if (!hasFile(event)) return;
      event.preventDefault();
      document.body.classList.add("dropping");
    },
    dragleave: (event) => {
      if (!event.relatedTarget) document.body.classList.remove("dropping");
    },
    drop: (event) => {
      document.body.classList.remove("dropping");
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      take(file);
    },
  });
}

/** Sends files to the server, and says in `message` how that goes. */
export class Uploader {
  readonly message = element("div", { hidden: true });

  /** `opened` gets the new table's name. If it throws, that is shown too. */
  constructor(private readonly opened: (name: string) => void | Promise<void>) {}

  async open(file: File, flags = ""): Promise<void> {
    this.message.hidden = false;
    refill(this.message, element("p", { class: "hint", role: "status" }, `Reading ${file.name}…`));
    try {
      const { name } = await uploadTable(file, flags);
      refill(this.message, this.readAgain(file, flags, false));
      await this.opened(name);
    } catch (cause) {
      refill(this.message, notice(messageOf(cause)), this.readAgain(file, flags, messageOf(cause).includes("--")));
    }
  }

  /** Messages about a file name the flags that would settle them. Here is where those go. */
  private readAgain(file: File, value: string, open: boolean): HTMLElement {
    const input = element("input", { value, placeholder: "--date-format dmy", "aria-label": "Flags for reading" });
    listen(input, { change: () => void this.open(file, input.value) });
    const summary = element("summary", { class: "hint clipped" }, `Read ${file.name} with flags`);
    return element("details", { open }, summary, element("div", { class: "field" }, input));
  }
}

export class TablePicker {
  private readonly select = element("select", { class: "grow", "aria-label": "Table" });
  private readonly hint = element("p", { class: "hint" });
  private readonly decisions = element("div");
  private described?: TableDescription;

  /** `choose` gets the name of the table that the user picked or opened. */
  constructor(parent: Element, choose: (name: string) => void) {
    const uploader = new Uploader(choose);
    const open = (file: File) => void uploader.open(file);
    parent.append(
      element("div", { class: "row" }, this.select, fileButton("Open…", open)),
      this.hint,
      uploader.message,
      this.decisions,
    );
    this.select.addEventListener("change", () => {
      uploader.message.hidden = true;
      choose(this.select.value);
    });
    onDrop(open);
  }

  showDecisions(table: TableDescription | undefined): void {
    // Drawing the list again would fold it.
    if (table === this.described) return;
    this.described = table;
    refill(this.decisions, table && decisionList(table));
  }

  /**
   * Lists the tables, with `name` chosen. Without a name it takes the first file of the command line,
   * else the shipped table `usual`. Gives the name that it chose.
   */
  async show(name: string, usual: string, signal?: AbortSignal): Promise<string> {
    const listing = await listTables(signal);
    const [own, shipped] = [false, true].map((wanted) =>
      listing.tables.filter((table) => (table.origin === "shipped") === wanted),
    );
    const option = (table: TableEntry) => element("option", { value: table.name }, table.name);
    const group = (label: string, tables: TableEntry[] = []) =>
      tables.length > 0 && element("optgroup", { label }, ...tables.map(option));
    refill(this.select, group("Your files", own), group("Shipped data", shipped));
    const chosen = name || (own?.find((table) => table.origin === "file")?.name ?? usual);
    this.select.value = chosen;
    this.select.title = listing.tables.find((table) => table.name === chosen)?.credit ?? "";
    this.hint.textContent = `Or drop a CSV, JSON Lines, Parquet, Arrow or xlsx file of up to ${uploadLimit(listing)} on the page.`;
    return chosen;
  }
}
