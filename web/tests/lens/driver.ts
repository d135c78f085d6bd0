// The SkyLens page as a user handles it.

import assert from "node:assert/strict";
import { csvParse } from "d3";
import type { Locator, Page } from "playwright-core";
import { enter } from "../gestures";
import { downloaded, eventually, shows } from "../support";
import { present } from "./oracle";

export async function centre(locator: Locator): Promise<[number, number]> {
  await locator.waitFor({ state: "attached" });
  const { x, y, width, height } = present(await locator.boundingBox());
  return [x + width / 2, y + height / 2];
}

export class Lens {
  readonly tooltip: Locator;
  readonly dialog: Locator;
  readonly terms: Locator;

  constructor(readonly page: Page) {
    this.tooltip = page.locator(".tooltip");
    this.dialog = page.locator("dialog[open]");
    this.terms = page.locator("#terms");
  }

  /** Waits for the summary, and then for the glyphs to stand still. */
  async settles(summary: string | RegExp = "in the skyline"): Promise<void> {
    await shows(this.page.locator("#summary"), summary);
    await this.page.locator('#projection[aria-busy="false"]').waitFor({ state: "attached" });
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  choice(group: string, name: string): Locator {
    return this.page.getByRole("group", { name: group, exact: true }).getByRole("button", { name });
  }

  row(id: string): Locator {
    return this.page.locator("#table .point").filter({ has: this.page.getByText(id, { exact: true }) });
  }

  header(attribute: string): Locator {
    return this.page.locator(`#table [data-attribute="${attribute}"]`);
  }

  enter(label: string, text: string): Promise<void> {
    return enter(this.page, label, text);
  }

  async find(id: string): Promise<void> {
    await this.enter("Find a row…", id);
    await shows(this.terms, id);
  }

  /** Where a point's glyph is, as hovering its row shows. */
  async glyph(id: string): Promise<[number, number]> {
    await this.row(id).locator(".name").hover();
    return centre(this.page.locator("#projection .hovered circle"));
  }

  /** Drags across a header, between two shares of its width. */
  async brush(attribute: string, from: number, to: number): Promise<void> {
    const { x, y, width, height } = present(await this.header(attribute).locator(".overlay").boundingBox());
    await this.page.mouse.move(x + from * width, y + height / 2);
    await this.page.mouse.down();
    await this.page.mouse.move(x + to * width, y + height / 2, { steps: 3 });
    await this.page.mouse.up();
  }

  /** The ends of a brush, as its chip states them. */
  async brushed(attribute: string): Promise<number[]> {
    const text = await this.terms.getByRole("button", { name: `${attribute}: ` }).textContent();
    return present(text?.split(": ")[1])
      .split(" to ")
      .map((end) => Number(end.replaceAll(",", "")));
  }

  async shortlists(label: string, expected: string[]): Promise<void> {
    await shows(this.page.locator("#shortlist"), `Shortlist: ${expected.length} of`);
    if (expected.length === 0) return;
    const saved = csvParse(await downloaded(this.button("Save the shortlist as CSV")));
    assert.deepEqual(saved.map((cells) => cells[label]).sort(), expected);
  }

  async compares(expected: string[]): Promise<void> {
    await eventually(async () => assert.deepEqual(await this.page.locator(".radar .name").allTextContents(), expected));
  }

  /** The glyphs as the saved SVG has them. */
  async glyphs(): Promise<{ id: string; greyed: boolean; fills: string[]; x: number; y: number; radius: number }[]> {
    return this.page.evaluate(
      (text) =>
        [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("g:has(> title)")].map((glyph) => {
          const numbers =
            glyph
              .querySelector("g")
              ?.getAttribute("transform")
              ?.match(/[\d.]+/g) ?? [];
          const [x = NaN, y = NaN, radius = NaN] = numbers.map(Number);
          const fills = [...glyph.querySelectorAll("path")].map((path) => path.getAttribute("fill") ?? "");
          return { id: glyph.textContent, greyed: Number(glyph.getAttribute("opacity")) < 0.5, fills, x, y, radius };
        }),
      await downloaded(this.button("Save the projection as SVG")),
    );
  }
}
