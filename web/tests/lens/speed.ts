// Measures how fast SkyLens answers on a large table. It is a benchmark, so `npm test` leaves it out.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { range } from "d3";
import { eventually, PROGRAM, scratch, screenshot, serve } from "../support";
import { latency, report } from "../timing";
import { Lens } from "./driver";
import { present } from "./oracle";

const file = join(scratch, "points.csv");
const recipe = "--rows 100000 --dimensions 8 --skyline 2000";

test("speed", async () => {
  execFileSync(PROGRAM, ["generate", "points", ...recipe.split(" "), "--out", file]);
  const page = await (await serve()).open("/");
  const { mouse } = page;
  // Timed inside the page, from the start of loading, because Playwright looks only now and then.
  await page.addInitScript(() => {
    const watch = (name: string, selector: string) =>
      requestAnimationFrame(() => {
        if (document.querySelector(selector)) requestAnimationFrame(() => performance.mark(name));
        else watch(name, selector);
      });
    watch("first view", "#table .point");
    watch("projection settled", '.views:has(.point) #projection[aria-busy="false"]');
  });
  const goals = JSON.stringify(range(1, 9).map((at) => [`x${at}`, "min"]));
  for (const run of range(1, 4)) {
    // A new server, which remembers nothing.
    await page.goto(`${(await serve(file)).address}/lens?goals=${goals}`);
    await new Lens(page).settles("100,000 rows · 2,000 in the skyline");
    await eventually(async () => {
      const marks = await page.evaluate(() =>
        performance.getEntriesByType("mark").map(({ name, startTime }) => `${name} ${startTime.toFixed(0)} ms`),
      );
      assert.equal(marks.length, 2);
      console.log(`load ${run}: ${marks.join(", ")}`);
    });
  }

  const box = async (selector: string) => present(await page.locator(selector).first().boundingBox());
  const row = await box("#table .point");
  const glyphs: [number, number][] = [];
  await report("hover on a row", async (step) => {
    const y = row.y + ((step % 5) + 0.5) * row.height;
    const time = await latency(page, "pointermove", "#projection .hovered", () => mouse.move(row.x + 400, y));
    const { x, y: top, width, height } = await box("#projection .hovered");
    glyphs.push([x + width / 2, top + height / 2]);
    return time;
  });
  const toGlyph = (step: number) => mouse.move(...present(glyphs[step % 5]));
  await report("hover on a glyph", (step) => latency(page, "pointermove", ".explained", () => toGlyph(step)));
  await report("select, to the domination glyphs", async (step) => {
    await toGlyph(step);
    return latency(page, "click", step === 0 ? ".radar" : ".domination", () =>
      mouse.click(...present(glyphs[step % 5])),
    );
  });
  const plot = await box("#table .overlay");
  await mouse.move(plot.x + plot.width - 2, plot.y + 9);
  await mouse.down();
  await report("brush", (step) =>
    latency(page, "pointermove", "#terms .chip", () => mouse.move(plot.x + plot.width - 9 - step * 2, plot.y + 9)),
  );
  await mouse.up();
  await screenshot(page, "lens-large");
});
