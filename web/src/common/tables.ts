// The server's tables, and how to add one.

import { get, put } from "./api";
import type { Listing, TableDescription, TableEntry } from "./routes";

export function listTables(signal?: AbortSignal): Promise<Listing> {
  return get("tables", signal);
}

export function describeTable(name: string, signal?: AbortSignal): Promise<TableDescription> {
  return get(`tables/${encodeURIComponent(name)}`, signal);
}

export function uploadLimit({ upload_limit }: Listing): string {
  return `${upload_limit / 2 ** 20} MiB`;
}

/** `flags` are those of the command line for reading files, such as `--sheet Prices`. */
export async function uploadTable(file: File, flags = ""): Promise<TableEntry> {
  const listing = await listTables();
  // The server refuses it too, but a browser hides an answer that comes while it is still sending.
  if (file.size > listing.upload_limit) {
    const advice = "Name it on the command line instead: skywander serve FILE";
    throw new Error(`${file.name} is over the upload limit of ${uploadLimit(listing)}. ${advice}`);
  }
  const pairs = flags
    .split(/(?:^|\s)--/)
    .filter((part) => part.trim())
    .map((part) => {
      const [, flag = "", value = ""] = /^([^\s=]*)[\s=]*(.*)$/.exec(part.trim()) ?? [];
      return [flag, value.replace(/^(["'])(.*)\1$/, "$2")];
    });
  return put(`tables/${encodeURIComponent(file.name)}?${new URLSearchParams(pairs).toString()}`, file);
}
