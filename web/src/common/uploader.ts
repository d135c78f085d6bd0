// Sends files to the server. A file takes the place of the table that came from a file of its name.

import { messageOf, put } from "./api";
import { element, refill } from "./dom";
import { asQuery, flagButton, flagField, lastFlags } from "./flags";
import { showMessages, type Message } from "./messages";
import type { Listing, TableEntry } from "./routes";
import { isOwn, pathOf, tables } from "./tables";

interface Options {
  /** Gets the tables' names, in the order of the files. If it throws, that is shown. */
  opened?: (names: string[]) => void | Promise<void>;
  /** Among tables from files of one name, the first of these is replaced. */
  inUse?: () => string[];
  /** Whether every other table stays as it is. */
  sparesOthers?: boolean;
}

export function sizeInWords(bytes: number): string {
  return bytes > 0 && bytes % 2 ** 30 === 0 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}

async function send(file: File, flags: string, listing: Listing, replaced?: TableEntry): Promise<TableEntry> {
  // The server refuses it too, but a browser hides an answer that comes while it is still sending.
  if (file.size > listing.upload_limit) {
    const advice = "Name it on the command line instead: skywander serve FILE";
    throw new Error(`${file.name} is over the upload limit of ${sizeInWords(listing.upload_limit)}. ${advice}`);
  }
  const content = await file.arrayBuffer().catch((cause: unknown) => {
    throw new Error(`${file.name} cannot be read: it is a folder, or has changed. Open the file again`, { cause });
  });
  const query = asQuery(flags);
  if (replaced) query.set("replace", replaced.name);
  return put(`${pathOf(file.name)}?${query.toString()}`, content);
}

export class Uploader {
  /** For each file that was last opened, a field for the flags to read it with. */
  readonly flagFields = element("div", { class: "flags" });
  private queue = Promise.resolve();

  constructor(private readonly options: Options = {}) {}

  readonly open = (files: File[]): void => {
    refill(this.flagFields, ...files.map((file) => flagField(file, () => this.enqueue([file]))));
    this.enqueue(files);
  };

  /** One after another, so that each knows which tables there are. */
  private enqueue(files: File[]): void {
    this.queue = this.queue.then(async () => {
      const messages: Message[] = [];
      try {
        await tables.refresh();
        const names = await this.sendAll(files, messages);
        await tables.refresh(names);
        if (names.length > 0) await this.options.opened?.(names);
      } catch (cause) {
        messages.push({ kind: "error", text: messageOf(cause) });
      }
      showMessages("files", messages);
    });
  }

  private async sendAll(files: File[], messages: Message[]): Promise<string[]> {
    const listing = await tables.list();
    const names: string[] = [];
    for (const file of files) {
      showMessages("files", [{ kind: "note", text: `Reading ${file.name}…` }]);
      const [replaced, flags] = [this.tableToReplace(file, listing, names), lastFlags.of(file)];
      try {
        const { name, hash } = await send(file, flags, listing, replaced);
        names.push(name);
        const how = flags && `, read with ${flags}`;
        if (replaced && replaced.hash !== hash) {
          messages.push({ kind: "note", text: `\`${name}\` is replaced by ${file.name} as it is now${how}` });
        } else if (how) messages.push({ kind: "note", text: `Opened \`${name}\`${how}` });
      } catch (cause) {
        const kept = replaced ? `. \`${replaced.name}\` stays as it was` : "";
        const text = messageOf(cause).replace(/\.$/, "") + (flags && `. It was read with ${flags}`) + kept;
        messages.push({ kind: "error", text, action: flagButton(text) });
      }
    }
    const opened = names.map((name) => `\`${name}\``).join(", ");
    if (names.length > 1) messages.push({ kind: "note", text: `Opened ${opened}` });
    return names;
  }

  /** Files that are opened together never replace each other: `taken` are their tables. */
  private tableToReplace(file: File, listing: Listing, taken: string[]): TableEntry | undefined {
    const { inUse = () => [], sparesOthers } = this.options;
    const namesakes = listing.tables.filter(
      (table) => isOwn(table) && table.file === file.name && !taken.includes(table.name),
    );
    return (
      inUse().flatMap((name) => namesakes.filter((table) => table.name === name))[0] ??
      (sparesOthers ? undefined : namesakes.at(-1))
    );
  }
}
