// What a user does on any page, and the command line that its answers are held against.

import { execFileSync } from "node:child_process";
import { csvParse, type DSVRowArray } from "d3";
import type { Locator, Page } from "playwright-core";
import { downloaded, PROGRAM } from "./support";

export async function enter(page: Page, label: string, text: string): Promise<void> {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

export function press(within: Page | Locator, name: string): Promise<void> {
  return within.getByRole("button", { name, exact: true }).click();
}

/** Drops files, given by name and content, on an element. */
export async function drop(target: Locator, files: Record<string, string>): Promise<void> {
  const dataTransfer = await target.page().evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, content] of Object.entries(files)) transfer.items.add(new File([content], name));
    return transfer;
  }, files);
  await target.dispatchEvent("drop", { dataTransfer });
}

/** `what` is as in "Save the ranges as CSV". */
export async function savedRows(page: Page, what: string): Promise<DSVRowArray> {
  return csvParse(await downloaded(page.getByLabel(`Save ${what} as CSV`)));
}

/** The address of a page in some state. */
export function link(path: string, state: Record<string, unknown>): string {
  const text = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value));
  const fields = Object.entries(state).map(([name, value]) => [name, text(value)]);
  return `${path}?${new URLSearchParams(fields).toString()}`;
}

/** What a command prints. */
export function printed(...words: string[]): string {
  return execFileSync(PROGRAM, words, { stdio: ["ignore", "pipe", "ignore"] }).toString();
}

/** A CSV file's text, with a line for each number from 0. */
export function lines(header: string, count: number, line: (at: number) => (string | number)[]): string {
  return `${[header, ...Array.from({ length: count }, (_, at) => line(at).join())].join("\n")}\n`;
}
