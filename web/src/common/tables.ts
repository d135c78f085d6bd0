// The server's tables, as far as this page knows them. A table's hash tells when it has changed.

import { get, onOutdated, remove } from "./api";
import type { Listing, TableDescription, TableEntry } from "./routes";

/** A failure is not kept, so that the next call asks again. */
function cached<Value>(cache: Map<string, Promise<Value>>, key: string, ask: () => Promise<Value>): Promise<Value> {
  const answer = cache.get(key) ?? ask();
  cache.set(key, answer);
  answer.catch(() => cache.get(key) === answer && cache.delete(key));
  return answer;
}

export function isOwn({ origin }: TableEntry): boolean {
  return origin !== "shipped";
}

export function pathOf(name: string): `tables/${string}` {
  return `tables/${encodeURIComponent(name)}`;
}

function stateOf({ hash, trouble }: TableEntry): string {
  return JSON.stringify([hash, trouble]);
}

class Tables {
  private readonly listing = new Map<string, Promise<Listing>>();
  private readonly descriptions = new Map<string, Promise<TableDescription>>();
  /** Of the user's own tables, as they were last seen. */
  private states = new Map<string, string>();
  private readonly listeners: ((names: ReadonlySet<string>) => void)[] = [];

  constructor() {
    // A file is corrected in another window, and a table may be replaced in another tab.
    const look = () => void this.refresh().catch(() => undefined);
    addEventListener("focus", look);
    onOutdated(look);
  }

  list(): Promise<Listing> {
    return cached(this.listing, "all", async () => {
      const listing = await get("tables");
      for (const table of listing.tables.filter(isOwn))
        if (!this.states.has(table.name)) this.states.set(table.name, stateOf(table));
      return listing;
    });
  }

  describe(name: string): Promise<TableDescription> {
    return cached(this.descriptions, name, async () => {
      const table = await get(pathOf(name));
      if (isOwn(table)) this.states.set(name, stateOf(table));
      return table;
    });
  }

  async remove(name: string): Promise<void> {
    await remove(pathOf(name));
    await this.refresh();
  }

  /** `listener` gets the names of the tables that are new, changed or gone. */
  onChange(listener: (names: ReadonlySet<string>) => void): void {
    this.listeners.push(listener);
  }

  /** Asks the server what has changed. The tables `reread` count as changed whatever their hashes. */
  async refresh(reread: string[] = []): Promise<void> {
    await Promise.allSettled(this.listing.values());
    const listing = await get("tables");
    const before = this.states;
    this.states = new Map(listing.tables.filter(isOwn).map((table) => [table.name, stateOf(table)]));
    this.listing.set("all", Promise.resolve(listing));
    const differing = [...before.keys(), ...this.states.keys()].filter((it) => before.get(it) !== this.states.get(it));
    const changed = new Set([...differing, ...reread]);
    for (const name of changed) this.descriptions.delete(name);
    if (changed.size > 0) for (const listener of this.listeners) listener(changed);
  }
}

export const tables = new Tables();
