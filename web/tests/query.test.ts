// The progressive-query page in Chromium: the two tasks of Procopio et al.'s study, and the controls around them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { csvParse, rollup } from "d3";
import type { Locator, Page } from "playwright-core";
import { press } from "./gestures";
import { DESKTOP, downloaded, eventually, scratchFile, screenshot, serve, shows } from "./support";

const ENGINES = "SELECT engine, COUNT(*)\nFROM planes JOIN flights USING (tailnum)\nGROUP BY engine";
const server = await serve();

function flightsByEngine(): Map<string | undefined, number> {
  const [planes = [], flights = []] = ["planes", "flights"].map((name) =>
    csvParse(gunzipSync(readFileSync(`../data/${name}.csv.gz`)).toString()),
  );
  const engines = new Map(planes.map(({ tailnum, engine }) => [tailnum, engine]));
  return rollup(
    flights,
    (own) => own.length,
    ({ tailnum }) => engines.get(tailnum),
  );
}

const truth = flightsByEngine();
const link = (fields: Record<string, string>) =>
  `/query?${new URLSearchParams({ algorithm: "swj", ...fields }).toString()}`;
const line = (page: Page, name: string) => page.getByRole("listitem", { name, exact: true });
const progress = (page: Page) => page.locator("#progress");
const figure = async (locator: Locator) =>
  Number(/\d[\d,.]*/.exec((await locator.textContent()) ?? "")?.[0].replaceAll(",", ""));

/** Waits until the first number in the element is above `floor`. */
async function passes(locator: Locator, floor: number): Promise<void> {
  await eventually(async () => assert.ok((await figure(locator)) > floor, `it stays at ${floor} or below`));
}

async function saved(page: Page): Promise<Map<string | undefined, Record<string, string | undefined>>> {
  const rows = csvParse(await downloaded(page.getByLabel("Save the estimates as CSV")));
  return new Map(rows.map((row) => [row[rows.columns[0] ?? ""], row]));
}

/** The address of the next run that the page advances. */
async function runOf(page: Page): Promise<string> {
  return (
    await page.waitForRequest((request) => request.method() === "POST" && request.url().includes("/runs/"))
  ).url();
}

async function advance(run: string, slice: object): Promise<Response> {
  return fetch(run, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(slice) });
}

test("task 1: the engine type with most flights, confirmed exactly", async () => {
  const page = await server.open("/query");
  await passes(progress(page), 1500);
  await press(page, "Pause");
  await shows(progress(page), /^Paused .* worst error/);
  await press(page, "estimate");
  await shows(page.getByRole("listitem").first(), "Turbo-fan");
  assert.equal(await page.locator("#list .interval").count(), 6);
  await screenshot(page, "query-task-1");

  await press(page, "Finish exactly");
  await shows(progress(page), /^Exact after [\d,]+ walks, \d of 6 intervals held the truth/);
  assert.equal(await page.locator("#list path.truth").count(), 6);
  for (const [engine, row] of await saved(page)) {
    assert.equal(Number(row.exact), truth.get(engine));
    assert.equal(await figure(line(page, engine ?? "").locator("text.truth")), truth.get(engine));
    assert.notEqual(row.low, row.high, "the estimates stay beside the truth");
  }
  await screenshot(page, "query-exact");
});

test("task 2: High settles the smaller of two rare types in fewer walks", async () => {
  const rare = ["Turbo-prop", "Reciprocating"];
  const page = await server.open(link({ sql: ENGINES, rate: "200", scale: "log", error: "0.1" }));
  const walksToSettle = async () => {
    for (const engine of rare) await shows(line(page, engine), "✓");
    const rows = await saved(page);
    const [smaller, larger] = rare.map((engine) => rows.get(engine));
    assert.ok(Number(smaller?.high) < Number(larger?.low), "the intervals are apart");
    return Math.max(Number(smaller?.settled_at), Number(larger?.settled_at));
  };
  assert.ok(Number(truth.get(rare[0])) < Number(truth.get(rare[1])), "Turbo-prop is the smaller");
  await line(page, "Turbo-fan").waitFor();
  await press(page, "Pause");
  await page.getByLabel("SQL").fill("a draft");
  await press(page, "Reset");
  await shows(progress(page), "Paused 0 walks");
  assert.equal(await page.getByLabel("SQL").inputValue(), "a draft");
  await page.getByLabel("SQL").fill(ENGINES);
  await page.getByLabel("Throttle").selectOption("2000");
  await press(page, "Resume");
  const normal = await walksToSettle();

  for (const engine of rare) await press(line(page, engine), "High");
  await page.reload();
  const high = await walksToSettle();
  assert.ok(high < 0.7 * normal, `${high} walks with High, and ${normal} without`);
  console.log(`walks to settle both: ${normal} at Normal, ${high} at High`);
  await page.mouse.move(0, 0);
  await screenshot(page, "query");
  await page.close();
});

test("weights act at once, and a finished run goes on for a stricter target", async () => {
  const page = await server.open(link({ sql: ENGINES, rate: "2000", error: "0" }));
  const walksOf = (engine: string) => line(page, engine).locator(".walks");
  await press(page.getByRole("group", { name: "All groups" }), "Off");
  await shows(progress(page), "every group is off");
  await line(page, "Turbo-jet").getByRole("slider").fill("2");
  await shows(line(page, "Turbo-jet"), "3.2×");
  await passes(walksOf("Turbo-jet"), (await figure(walksOf("Turbo-jet"))) + 100);
  const off = await figure(walksOf("Turbo-fan"));
  await passes(walksOf("Turbo-jet"), (await figure(walksOf("Turbo-jet"))) + 300);
  assert.equal(await figure(walksOf("Turbo-fan")), off);

  await page.getByLabel("Throttle").selectOption("0");
  for (const target of ["5", "1"]) {
    await page.getByLabel("Target error, %").fill(target);
    await page.keyboard.press("Enter");
    await eventually(async () => {
      await shows(progress(page), `Done every group that is on is within ±${target}%`);
      assert.ok((await figure(line(page, "Turbo-jet").locator(".error"))) <= Number(target), "the error is too large");
    });
  }
});

test("two tabs do not disturb each other, and leaving one ends its run", async () => {
  const address = link({ sql: ENGINES, rate: "200", error: "0" });
  const [first, second] = [await server.open(address), await server.open(address)];
  const [firstRun, secondRun] = [await runOf(first), await runOf(second)];
  await press(line(first, "Turbo-fan"), "Off");
  await press(first, "Pause");
  const walksOf = async (run: string) => ((await (await advance(run, { walks: 0 })).json()) as { walks: number }).walks;
  const steeredElsewhere = line(second, "Turbo-fan").locator(".walks");
  const goesOn = async () => passes(steeredElsewhere, (await figure(steeredElsewhere)) + 10);
  await goesOn();
  const paused = await walksOf(firstRun);
  await goesOn();
  assert.equal(await walksOf(firstRun), paused);

  await first.goto("about:blank");
  await eventually(async () => assert.equal((await advance(firstRun, { walks: 0 })).status, 404));
  await goesOn();
  for (const slice of [{ seconds: 5 }, { seconds: -1 }, { others: -1 }, { confidence: 1 }]) {
    assert.equal((await advance(secondRun, slice)).status, 400);
  }
  await second.close();
});

test("hundreds of groups stay readable, and are all saved", async () => {
  const page = await server.open("/query");
  await press(page, "Seats on each of 365 days");
  await shows(page.locator("#summary"), "365 groups");
  await shows(progress(page), "worst error");
  await press(page, "Pause");
  assert.ok((await page.getByRole("listitem").count()) < 25, "only the lines in sight exist");
  await page.locator("#overview").click({ position: { x: 985, y: 20 } });
  await shows(line(page, "2013-12-31"), "±");
  await screenshot(page, "query-many");
  assert.equal((await saved(page)).size, 365);
  assert.equal(
    (await downloaded(page.getByLabel("Save the estimates as SVG"))).match(/>2013-\d\d-\d\d</g)?.length,
    365,
  );
  assert.match(
    await downloaded(page.getByLabel("Save the convergence as CSV")),
    /^walks,date,aggregate,relative_error\n\d/,
  );

  await page.getByLabel("Find groups").fill("2013-07");
  await press(page.getByRole("group", { name: "All found" }), "High");
  const raised = [...(await saved(page))].filter(([, { weight }]) => weight === "10");
  assert.deepEqual([raised.length, raised[0]?.[0]], [31, "2013-07-01"]);
  await page.setViewportSize(DESKTOP);
  await press(page, "Seats and miles by airline");
  await page.getByLabel("Aggregate").selectOption({ index: 1 });
  await shows(page.locator("#heading"), "AVG(distance)");
  await shows(line(page, "HA"), "✓");
  await screenshot(page, "query-desktop");
  await page.close();
});

test("a mistake is marked where it is", async () => {
  const page = await server.open(
    link({ sql: "SELECT origin, COUNT(*)\nFROM flights\nWHERE dest <> '𝔸' AND distanse > 5\nGROUP BY origin" }),
  );
  await shows(page.locator("#mistake"), /^Line 3, column 23.*`distance`/);
  await shows(page.locator("#editor mark"), /^distanse$/);
  await screenshot(page, "query-mistake");
  await press(page, "Line 3, column 23");
  await page.keyboard.press("Backspace");
  await page.getByTitle("Put distance into the query").click();
  await page.keyboard.press("Control+Enter");
  await shows(page.locator("#summary"), "3 groups");
  await page.goBack();
  await shows(page.locator("#editor mark"), "distanse");
  await page.getByLabel("SQL").fill("SELECT origin, COUNT(*) FROM flights WHERE distance < 0 GROUP BY origin");
  await page.getByLabel("SQL").press("Control+Enter");
  await page.locator("ol[data-empty^='No row matches']").waitFor();
});

test("a user's own file is queried, and its cells stay text", async () => {
  const page = await server.open("/query");
  const file = scratchFile("Sales 2.csv", "group,amount\n<b>x</b>,1\n<b>x</b>,2\n=1+1,-4\n");
  await line(page, "Turbo-fan").waitFor();
  await page.locator("input[type=file]").setInputFiles(file);
  await shows(line(page, "<b>x</b>"), /1\.5exact/);
  await screenshot(page, "query-own");
  assert.match(await downloaded(page.getByLabel("Save the estimates as CSV")), /^'=1\+1,AVG\(amount\),-4,/m);
  assert.match(await downloaded(page.getByLabel("Save the estimates as SVG")), /&lt;b&gt;x/);
});

test("a top list follows its query, says what may swap, and ends as the exact one", async () => {
  const sql =
    "SELECT dest, SUM(seats) AS s FROM flights JOIN planes USING (tailnum) GROUP BY dest ORDER BY s DESC LIMIT 5";
  const page = await server.open(link({ sql }));
  await shows(progress(page), /^Done.*ORD.* may enter the list/);
  await shows(line(page, "ATL"), "↓ ATL");
  assert.equal([...(await saved(page)).keys()][0], "LAX");
  await screenshot(page, "query-top");
  await press(page, "Finish exactly");
  await shows(progress(page), /^Exact/);
  assert.deepEqual([...(await saved(page)).keys()], ["LAX", "MCO", "SFO", "CLT", "ATL"]);
});

test("exact dates and distinct keys are shown and saved", async () => {
  const page = await server.open(link({ sql: "SELECT origin, MAX(date) FROM flights GROUP BY origin" }));
  await shows(line(page, "JFK"), "2013-12-31");
  await shows(progress(page), "no sample can bound");
  assert.equal((await saved(page)).get("JFK")?.estimate, "2013-12-31");
  await screenshot(page, "query-dates");
  await page.getByLabel("SQL").fill("SELECT DISTINCT engine FROM planes");
  await page.getByLabel("SQL").press("Control+Enter");
  await line(page, "Turbo-fan").waitFor();
  assert.equal((await saved(page)).size, 6);
  await screenshot(page, "query-distinct");
});
