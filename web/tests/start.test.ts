// The start page, and the report of a results folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { downloaded, eventually, NARROW, PROGRAM, scratch, scratchFile, screenshot, serve, shows } from "./support";

const server = await serve("--results", scratch);

test("the start page leads to all four pages, and takes a file to them", async () => {
  const page = await server.open("/");
  const doors = await page.locator(".doors a").evaluateAll((links) => links.map((link) => link.getAttribute("href")));
  assert.deepEqual(doors, ["/lens", "/ranges", "/query", "/figures"]);
  await page.locator("input[type=file]").setInputFiles(scratchFile("flats.csv", "rent,rooms\n5,1\n6,1\n9,2\n"));
  await shows(page.locator("#tables li").first(), "Your file flats.csv");
  await screenshot(page, "start");
  await page.getByRole("link", { name: "flats in SkyLens" }).click();
  await shows(page.locator("#summary"), "3 rows · 2 in the skyline");
});

test("the figures page says how to make a report, and then shows it", async () => {
  const page = await server.open("/figures");
  await shows(page.locator(".status"), "skywander figures --profile smoke");
  await screenshot(page, "figures-empty");
  execFileSync(PROGRAM, ["figures", "ranges-fig8a", "--profile", "smoke", "--out", scratch], { stdio: "ignore" });
  await page.getByRole("button", { name: "Look again" }).click();
  const report = page.frameLocator("iframe");
  await shows(report.locator("body"), "ranges-fig8a");
  const loaded = (image: HTMLImageElement) => image.naturalWidth > 0;
  await report.locator("img").first().scrollIntoViewIfNeeded();
  await eventually(async () =>
    assert.ok(await report.locator("img").first().evaluate(loaded), "the report's figure loads"),
  );
  await screenshot(page, "figures-report");

  await shows(page.locator("#scores"), /Data ranges\d+ .*smoke profile/);

  await report.locator("img").first().click();
  await page.locator(".claim summary").first().click();
  await shows(page.locator(".claim").first(), /^not run .*Paper.*too small to time/);
  await page.reload();
  await eventually(async () =>
    assert.ok(await page.getByAltText("Figure ranges-fig8a").evaluate(loaded), "the figure loads"),
  );
  await page.setViewportSize({ width: 900, height: 620 });
  const isWhole = (image: HTMLImageElement) =>
    image.width >= Math.min(image.naturalWidth, (image.parentElement?.clientWidth ?? 0) - 32) &&
    Math.abs(image.height / image.width - image.naturalHeight / image.naturalWidth) < 0.01;
  assert.ok(await page.getByAltText("Figure ranges-fig8a").evaluate(isWhole), "only the width limits a figure");
  await screenshot(page, "figures-one");
  for (const [name, file] of Object.entries({ SVG: "figures/ranges-fig8a.svg", CSV: "results/ranges-fig8a.csv" })) {
    assert.equal(await downloaded(page.getByRole("link", { name })), readFileSync(join(scratch, file), "utf8"));
  }
});

test("the start page has the scorecard, an unknown address has a page, and none scrolls sideways", async () => {
  const page = await server.open("/", NARROW);
  await shows(page.locator("#scores"), "Data ranges");
  await screenshot(page, "start-narrow");
  assert.equal((await page.goto(`${server.address}/skylens`))?.status(), 404);
  await shows(page.locator("main"), "Nothing is at /skylens");
  await page.setViewportSize({ width: 600, height: 800 });
  for (const path of ["", "lens", "ranges", "query", "figures"]) {
    await page.goto(`${server.address}/${path}`);
    await (path ? shows(page.locator("#summary"), /\d/) : page.locator("#tables li").first().waitFor());
    await screenshot(page, `small-${path || "start"}`);
  }
});
