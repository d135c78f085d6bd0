// Measures how fast SkyLens answers on a large table. It is a benchmark, so `npm test` leaves it out.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { range } from "d3";
import { PROGRAM, scratch, screenshot, serve } from "../support";
import { latency, report } from "../timing";
import { Lens } from "./driver";
import { present } from "./oracle";

const file = join(scratch, "points.csv");
const recipe = "--rows 100000 --dimensions 8 --skyline 2000";

test("speed", async () => {
  execFileSync(PROGRAM, ["generate", "points", ...recipe.split(" "), "--out", file]);
  const started = performance.now();
  const server = await serve(file);
  console.log(`starting the server: ${(performance.now() - started).toFixed(0)} ms`);
  const page = await server.open(`/lens?goals=${JSON.stringify(range(1, 9).map((at) => [`x${at}`, "min"]))}`);
  const { mouse } = page;
  const drawn = () => new Promise<number>((resolve) => requestAnimationFrame(() => resolve(performance.now())));
  await page.locator("#table .point").first().waitFor();
  console.log(
    `first view: ${(await page.evaluate(drawn)).toFixed(0)} ms`,
    await page.locator("#summary").textContent(),
  );
  await new Lens(page).settles();
  console.log(`projection settled: ${(await page.evaluate(drawn)).toFixed(0)} ms`);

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
