// The data-ranges page says and saves what is true of bins, ends, cells and groups.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { csvParse, utcDay } from "d3";
import type { Page } from "playwright-core";
import { enter, lines, link, press, printed, savedRows } from "./gestures";
import { eventually, NARROW, scratchFile, screenshot, serve, shows } from "./support";

const dayOf = (at: number) =>
  utcDay
    .offset(new Date("2025-01-01"), at % 365)
    .toISOString()
    .slice(0, 10);
const clock = (minutes: number) => `0${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
const fares = scratchFile(
  "fares.csv",
  lines("flight number,day,route,price,duration", 1460, (at) => {
    const minutes = 120 + ((at * 71) % 240);
    const price = 1200 - minutes + ((at * 29) % 90) + (dayOf(at).startsWith("2025-09") ? 0 : 150);
    return [7000 + ((at * 7) % 900), dayOf(at), at % 3 ? "Rome" : "Oslo", `£${price}.99`, clock(minutes)];
  }),
);
const server = await serve(fares);
const QUESTION = [fares, "--by", "day", "--min", "price", "--min", "duration"];

async function open(state = {}, viewport?: typeof NARROW): Promise<Page> {
  const page = await server.open(link("/ranges", state), viewport);
  await shows(page.locator("#summary"), "range");
  return page;
}

test("bins show and save their true ends, and a single one opens into its days", async () => {
  const page = await open({ every: "month", b: 12 });
  const september = page.locator("#timeline").getByRole("button", { name: "Sep 1 – 30, 2025" });
  const saved = (await savedRows(page, "the ranges")).find(({ first }) => first === "2025-09-01");
  assert.deepEqual([saved?.last, saved?.until], ["2025-09-30", "2025-10-01"]);
  await september.dblclick({ delay: 60 });
  await shows(page.locator("#summary"), "30 values");
  await press(page, "← Back");
  await shows(page.locator("#summary"), "12 bins");
  assert.equal(await page.locator("#back").count(), 0, "a double click drills once");

  await enter(page, "Bins", "week");
  await shows(page.locator("#summary"), "53 bins");
  await page.getByLabel("First value").fill("2025-03-12");
  // The views are drawn again for this, while the end is being typed.
  await page.setViewportSize(NARROW);
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.keyboard.press("Enter");
  await enter(page, "Last value", "2025-03-13");
  await shows(page.locator("#trail"), "Mar 10 – 16, 2025");
  await press(page, "Drill in →");
  await shows(page.locator("#summary"), "7 values");

  await page.goto(server.address + link("/ranges", { by: "flight number", every: "500", b: 2 }));
  await shows(page.locator("#panels article").first(), "7000 to under 7500");
  await page.close();
});

test("an end is read as it is typed, or the page says how to write it", async () => {
  const page = await open();
  for (const [typed, shown] of Object.entries({ "15/03/2025": "2025-03-15", "Apr 2, 2025": "2025-04-02" })) {
    await enter(page, "First value", typed);
    await eventually(async () => assert.equal(await page.getByLabel("First value").inputValue(), shown));
  }
  await enter(page, "Last value", "05/06/2025");
  await shows(page.getByRole("alert"), "Write 2025-06-05 or 2025-05-06");
  await enter(page, "Last value", "31/06/2025");
  await shows(page.getByRole("alert"), "is no date");
  await enter(page, "Last value", "2025-6");
  await shows(page.locator("#trail"), "Apr 2 – Jun 30, 2025");
  await page.close();
});

test("the CSV has the points on the screen, in its order, and a point has its cells", async () => {
  const page = await open({ b: 4, order: "rank" }, NARROW);
  await enter(page, "First goal's reference", "1,050");
  await page.waitForURL(/1050/);
  await eventually(async () => {
    const saved = (await savedRows(page, "the ranges")).filter(({ price }) => price !== "");
    assert.ok(
      saved.every(({ price }) => Number(price) <= 1050),
      "no point is beyond the reference",
    );
    await page.locator("#panels article").last().scrollIntoViewIfNeeded();
    assert.equal(saved.length, await page.locator("#panels .staircase circle").count());
    assert.deepEqual(
      saved.map(({ rank }) => rank),
      saved.map(({ rank }) => rank).sort(),
    );
  });
  await shows(page.locator("#overlay"), /price \(£\).*duration \(h:mm\)/s);
  await page.locator("#panels article svg").first().press("ArrowRight");
  await shows(page.getByRole("tooltip"), /price£\d+\.99duration0\d:\d\dOn offer at \d+ of \d+ values/);
  for (const axis of await page.locator("#panels article svg > g:has(> path + text, > path + path)").all()) {
    assert.notEqual(await axis.locator("> text").count(), 1, "one tick tells no scale");
  }
  await screenshot(page, "ranges-narrow");
  await page.close();
});

test("groups and availability are the command line's", async () => {
  const page = await open({ b: 3 });
  await page.getByLabel("Group by").selectOption("route");
  printed("ranges", ...QUESTION, "-b", "3", "--group-by", "route", "--output", `${fares}.out.csv`);
  const expected = csvParse(readFileSync(`${fares}.out.csv`, "utf8"));
  for (const route of ["Rome", "Oslo"]) {
    await page.getByRole("group", { name: "Groups" }).getByRole("button", { name: route }).click();
    await shows(page.locator("#summary"), route);
    const brief = (rows: typeof expected) =>
      rows.filter((row) => row.route === route).map(({ first, rank, row, available }) => [first, rank, row, available]);
    assert.deepEqual(brief(await savedRows(page, "the ranges")), brief(expected));
  }
  await screenshot(page, "ranges-groups");
  await page.close();
});
