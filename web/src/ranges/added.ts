// The files whose rows join those of the table.

import { button, chip, element, find, refill } from "../common/dom";
import { fileButton, onDrop } from "../common/drops";
import type { TableDescription } from "../common/routes";
import { tables } from "../common/tables";
import { Uploader } from "../common/uploader";
import { url } from "./state";

/** One that is there already has been replaced, and is shown anew for that. */
async function addRows(names: string[]): Promise<void> {
  const { table, added } = url.now;
  const all = await Promise.all(
    [...new Set([table, ...added, ...names])].map((name) => tables.describe(name).catch(() => [])),
  );
  const described = all.flat();
  const isCopy = (name: string) => {
    const at = described.findIndex((other) => other.name === name);
    return name === table || described.slice(0, at).some(({ hash }) => hash === described[at]?.hash);
  };
  const fresh = [...new Set(names)].filter((name) => !added.includes(name));
  url.set({ added: [...added, ...fresh.filter((name) => !isCopy(name))] });
  const copies = described.filter(({ name }) => fresh.includes(name) && isCopy(name));
  if (copies.length > 0) throw new Error(`The rows of ${copies.map(({ file }) => file).join(", ")} are here already`);
}

function takeOut(name: string): void {
  url.set({ added: url.now.added.filter((other) => other !== name) });
}

/** A way on from an error that an added file may have caused. */
export function takeOutButtons(): HTMLElement[] {
  return url.now.added.map((name) => button(`Take ${name} out`, () => takeOut(name)));
}

/** A file that is named like the table's own is more often its correction than more of its rows. */
export function namesakeWarnings(table: TableDescription, added: TableDescription[]): string[] {
  const advice = "If it is a correction, take it out under More rows, and open it under Data";
  return added
    .filter(({ file }) => file === table.file)
    .map(
      ({ name, file }) =>
        `\`${table.name}\` and the added \`${name}\` are both from a ${file}, and both count. ${advice}`,
    );
}

export class AddedRows {
  private readonly section = find("#added", HTMLElement);
  private readonly chips = element("div", { class: "chips" });

  constructor() {
    const uploader = new Uploader({ opened: addRows, inUse: () => url.now.added, sparesOthers: true });
    this.section.append(
      element("h2", {}, "More rows"),
      fileButton("Add rows from a file…", uploader.open),
      element("p", { class: "hint" }, "Or drop files here. They need the same columns, and may bring new values."),
      this.chips,
      uploader.flagFields,
    );
    onDrop(uploader.open, this.section);
  }

  show(isPossible: boolean): void {
    this.section.hidden = !isPossible;
    refill(this.chips, ...url.now.added.map((name) => chip(name, () => takeOut(name))));
  }
}
