// Runs the real program and a real Chromium for a file of tests.

import assert from "node:assert/strict";
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

export const PROGRAM = resolve(process.env.SKYWANDER_BIN ?? "../target/release/skywander");
export const LAPTOP = { width: 1280, height: 800 };
export const NARROW = { width: 900, height: 700 };
export const DESKTOP = { width: 1920, height: 1080 };
const PATIENCE = Number(process.env.SKYWANDER_PATIENCE ?? 20) * 1000;

export const scratch = mkdtempSync(join(tmpdir(), "skywander-"));
const cleanups: (() => unknown)[] = [() => rmSync(scratch, { recursive: true })];
/** Script errors, and requests to anywhere but our servers. Any of them fails the file. */
const faults: string[] = [];
const addresses = new Set<string>();
let browser: Promise<Browser> | undefined;

after(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
  assert.deepEqual(faults, []);
});

async function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  assert.ok(executablePath, "Chromium was not found. Install it, or set CHROMIUM to its path");
  const launched = await chromium.launch({ executablePath });
  cleanups.push(() => launched.close());
  return launched;
}

export function scratchFile(name: string, content: string): string {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export interface Server {
  address: string;
  pid: number | undefined;
  /** Stops it, and starts it again at the same address. Its uploads are lost. */
  restart: () => Promise<void>;
  /** Opens a path, such as `/lens?table=players`, in a new tab. */
  open: (path: string, viewport?: typeof LAPTOP) => Promise<Page>;
}

/** Starts `skywander serve` with these arguments, until the file's tests end. */
export async function serve(...options: string[]): Promise<Server> {
  assert.ok(existsSync(PROGRAM), `${PROGRAM} is missing. Run \`make build\`, or set SKYWANDER_BIN`);
  let running = await start("0", options);
  const { address, child } = running;
  const restart = async () => {
    running.child.kill();
    await once(running.child, "exit");
    running = await start(new URL(address).port, options);
  };
  return { address, pid: child.pid, restart, open: (path, viewport) => open(address, path, viewport) };
}

async function start(port: string, options: string[]): Promise<{ address: string; child: ChildProcess }> {
  const child = spawn(PROGRAM, ["serve", "--port", port, ...options], { stdio: ["ignore", "pipe", "inherit"] });
  cleanups.push(() => child.kill());
  for await (const line of createInterface(child.stdout)) {
    const address = /http:\/\/[\d.:]+/.exec(line)?.[0];
    if (!address) continue;
    addresses.add(address);
    return { address, child };
  }
  throw new Error("the server ended before it printed its address");
}

async function open(address: string, path: string, viewport = LAPTOP): Promise<Page> {
  const page = await (await (browser ??= launch())).newPage({ viewport });
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("request", (request) => {
    if (!addresses.has(new URL(request.url()).origin)) faults.push(`a request to ${request.url()}`);
  });
  // tsx wraps named functions in this helper, even those that are sent to the page.
  await page.addInitScript("globalThis.__name = (named) => named");
  // Lets a change to the pages be tried without compiling the program again.
  const built = process.env.SKYWANDER_DIST;
  if (built) {
    const file = ({ pathname }: URL) =>
      join(built, pathname.startsWith("/assets/") ? pathname.slice(8) : `${pathname.slice(1) || "home"}.html`);
    await page.route(
      (url) => existsSync(file(url)),
      (route) => route.fulfill({ path: file(new URL(route.request().url())) }),
    );
  }
  await page.goto(address + path);
  return page;
}

/** Repeats `check` until its assertions hold. */
export async function eventually(check: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      await check();
      return;
    } catch (failure) {
      if (Date.now() > deadline) throw failure;
      await sleep(25);
    }
  }
}

/** Waits until the element is visible and its text holds `expected`. */
export async function shows(locator: Locator, expected: string | RegExp): Promise<void> {
  await locator.waitFor();
  await eventually(async () => {
    const text = (await locator.textContent()) ?? "";
    const holds = typeof expected === "string" ? text.includes(expected) : expected.test(text);
    assert.ok(holds, `expected ${String(expected)} in: ${text}`);
  });
}

/** Clicks, and gives the text of the file that is saved. A page's CSV must start with a byte-order mark. */
export async function downloaded(trigger: Locator): Promise<string> {
  const [download] = await Promise.all([trigger.page().waitForEvent("download"), trigger.click()]);
  const text = readFileSync(await download.path(), "utf8");
  if (!download.url().startsWith("blob:") || !download.suggestedFilename().endsWith(".csv")) return text;
  assert.ok(text.startsWith("\ufeff"), "the CSV has no byte-order mark");
  return text.slice(1);
}

/** Asserts that the page fits its window, and saves a picture if `SKYWANDER_SCREENSHOTS` names a folder. */
export async function screenshot(page: Page, name: string): Promise<void> {
  const folder = process.env.SKYWANDER_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
  const overflowing = await page.evaluate(() =>
    [...document.querySelectorAll("html, .sidebar, .card > header, .legend")]
      .filter((box) => box.scrollWidth > box.clientWidth + 1)
      .map((box) => box.textContent),
  );
  assert.deepEqual(overflowing, []);
}
