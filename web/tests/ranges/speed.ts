// Measures how fast the data-ranges page answers with 1,000 values. It is a benchmark, so `npm test` leaves it out.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { PROGRAM, scratch, screenshot, serve, shows } from "../support";
import { latency, report } from "../timing";

test("data ranges", async () => {
  const file = join(scratch, "grids.csv");
  execFileSync(PROGRAM, ["generate", "grids", "--grids", "1000", "--out", file]);
  const page = await (await serve(file)).open("/ranges");
  await shows(page.locator("#summary"), "1,000 values");
  console.log(await page.locator("#summary").textContent());
  // Serving the pages from SKYWANDER_DIST would slow every request.
  await page.unrouteAll();
  const slider = page.getByRole("slider");
  for (const first of [2, 39]) {
    await slider.fill(String(first - 1));
    await report(`slider, from ${first} ranges up`, (step) =>
      latency(page, "keydown", `#panels article:nth-child(${first + step}):last-child`, () =>
        slider.press("ArrowRight"),
      ),
    );
  }
  await slider.fill("6");
  await report("drill in, or back", (step) =>
    step % 2 === 0
      ? latency(page, "click", "#back", () => page.getByText("Drill in").and(page.locator(":enabled")).first().click())
      : latency(page, "click", "#whole:disabled", () => page.locator("#back").click()),
  );
  await screenshot(page, "ranges-large");
});
