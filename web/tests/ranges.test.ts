// The data-ranges page in Chromium. Its answers are held against the command line's, and against the files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { csvParse } from "d3";
import type { Page } from "playwright-core";
import { enter, printed } from "./gestures";
import { DESKTOP, downloaded, eventually, scratchFile, screenshot, serve, shows } from "./support";

interface Answer {
  reference: Record<string, number>;
  ranges: { first: string; last: string; until: string | null; values: number; rank: number }[];
}

const FLIGHTS = "../data/flights.csv.gz";
const TRAP = "<script>alert(1)</script>";
const own = scratchFile("offers.csv", `day,cost,time,note\n1,1,5,${TRAP}\n2,1,4,b\n3,8,8,c\n4,9,9,d\n4,,1,e\n`);
const server = await serve(own);

function command(...options: string[]): Answer {
  return JSON.parse(printed("ranges", ...options, "--json")) as Answer;
}

/** Each range of the page's CSV, as `rank first last`. With bins it ends in `until`. */
async function saved(page: Page): Promise<string[]> {
  const rows = csvParse<"rank" | "first" | "last" | "until">(
    await downloaded(page.getByLabel("Save the ranges as CSV")),
  );
  return [
    ...new Set(rows.map((row) => `${row.rank} ${row.first} ${row[rows.columns.includes("until") ? "until" : "last"]}`)),
  ];
}

async function agrees(page: Page, { ranges }: Answer): Promise<void> {
  const values = ranges.reduce((sum, range) => sum + range.values, 0);
  await shows(page.locator("#summary"), ` ${values} ${ranges[0]?.until ? "bins" : "values"} · ${ranges.length} ranges`);
  assert.deepEqual(
    await saved(page),
    ranges.map(({ rank, first, last, until }) => `${rank} ${first} ${until ?? last}`),
  );
}

test("a range of dates is found, drilled into and extended", async () => {
  const page = await server.open("/ranges?table=flights");
  await shows(page.locator("#summary"), "365 values · 6 ranges");
  await enter(page, "Filter", "origin = 'LGA'");
  const question = [FLIGHTS, "--by", "date", "--min", "air_time", "--max", "distance", "-b", "6"];
  const year = command(...question, "--where", "origin = 'LGA'");
  await shows(page.locator("#summary"), "101,140 rows");
  await agrees(page, year);
  await screenshot(page, "ranges-flights");

  const best = year.ranges.find(({ rank }) => rank === 1);
  assert.ok(best, "no range is first");
  const reference = Object.entries(year.reference).flatMap(([goal, value]) => ["--reference", `${goal}=${value}`]);
  const between = (first: string, last: string) =>
    command(...question, ...reference, "--where", `origin = 'LGA' AND date >= '${first}' AND date <= '${last}'`);
  await page.locator("#timeline").getByRole("button", { name: /^#1 / }).click();
  await agrees(page, between(best.first, best.last));
  await screenshot(page, "ranges-drilled");

  await page.getByRole("button", { name: "Widen →" }).click();
  const last = page.getByLabel("Last value");
  await eventually(async () => assert.ok((await last.inputValue()) > best.last, "the end has not moved"));
  const widened = between(best.first, await last.inputValue());
  await agrees(page, widened);
  await screenshot(page, "ranges-widened");
  await page.reload();
  await agrees(page, widened);

  await page.getByRole("button", { name: "← Back" }).click();
  await agrees(page, year);
  await page.goBack();
  await agrees(page, widened);
});

test("a point shows its flight, by pointer and by keyboard", async () => {
  const page = await server.open("/ranges?table=flights&b=2");
  const lines = gunzipSync(readFileSync(FLIGHTS)).toString().split("\n");
  const tooltip = page.getByRole("tooltip");
  const showsPoint = async (point: Record<string, string | undefined> | undefined) => {
    await shows(tooltip, `Row ${Number(point?.row).toLocaleString("en")} of flights.csv.gz`);
    const cells = await tooltip.locator("dd").allTextContents();
    assert.equal(cells.join(), lines[Number(point?.row)]);
    assert.deepEqual([cells[0], cells[3], cells[6]], [point?.date, point?.distance, point?.air_time]);
  };
  await shows(page.locator("#summary"), "2 ranges");
  const points = csvParse(await downloaded(page.getByLabel("Save the ranges as CSV")));
  const panel = page.locator("#panels article").first();
  await panel.locator(".staircase circle").last().hover({ force: true });
  await showsPoint(points.findLast(({ first }) => first === points[0]?.first));
  await screenshot(page, "ranges-hover");
  await page.mouse.move(0, 0);
  await panel.getByRole("application").press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await showsPoint(points[1]);
});

test("the slider recuts, and overlaid ranges outlive that", async () => {
  const page = await server.open("/ranges?table=hotels");
  const panels = page.locator("#panels article");
  await panels.nth(1).getByLabel("Overlay").check();
  await panels.nth(3).getByLabel("Overlay").check();
  await panels.nth(4).getByLabel("Overlay").check();
  await shows(page.locator("#overlay .legend"), (await panels.nth(4).getAttribute("aria-label")) ?? "?");
  await page.mouse.move(0, 0);
  await screenshot(page, "ranges");
  await page.getByRole("slider").fill("20");
  await agrees(
    page,
    command("../data/hotels.csv.gz", "--by", "arrival_date", "--min", "price", "--min", "lead_time", "-b", "20"),
  );
  assert.equal(await page.locator("#overlay .staircase").count(), 3);
  await page.getByRole("button", { name: "by rank" }).click();
  await shows(panels.first(), /^#1\D.*most interesting/);
  await screenshot(page, "ranges-many");
  await panels.last().scrollIntoViewIfNeeded();
  await shows(panels.last(), /^#20/);
  await page.goBack();
  await page.goBack();
  await shows(page.locator("#summary"), "6 ranges");
  await page.goForward();
  await shows(page.locator("#summary"), "20 ranges");

  const drawing = await downloaded(page.getByLabel("Save the ranges as SVG"));
  const [, height = 0] = /viewBox="0 0 [\d.]+ ([\d.]+)"/.exec(drawing) ?? [];
  assert.ok(drawing.includes(">#20<") && Number(height) > 1000, "the file holds the panels out of sight too");
  const losses = csvParse(await downloaded(page.getByLabel("Save the losses as CSV"))).map(({ loss }) => Number(loss));
  assert.deepEqual([losses.length, losses], [50, losses.toSorted((a, b) => b - a)]);
  await page.setViewportSize(DESKTOP);
  await page.getByRole("slider").fill("8");
  await shows(page.locator("#summary"), "8 ranges");
  await screenshot(page, "ranges-desktop");
});

test("added rows join old values and bring new ones", async () => {
  const page = await server.open("/ranges?b=2");
  await shows(page.locator("#warnings"), "Skipped 1 row where `cost` is missing");
  await shows(page.locator("#summary"), "4 rows · 4 values");
  assert.deepEqual(await saved(page), ["1 1 2", "2 3 4"]);
  const more = scratchFile("more.csv", "day,time,cost\n3,4,1\n5,8,8\n");
  await page.locator("#added input[type=file]").setInputFiles(more);
  await shows(page.locator("#summary"), "6 rows · 5 values");
  assert.deepEqual(await saved(page), ["1 1 3", "2 4 5"]);
  await page.locator("#panels article svg").last().press("ArrowRight");
  await shows(page.getByRole("tooltip"), "Row 2 of more.csv");

  await page.locator("#added input[type=file]").setInputFiles(scratchFile("unfit.csv", "day,cost\n1,1\n"));
  await shows(page.locator(".status.error"), "has no column `time`");
  await page.getByRole("button", { name: /^unfit/ }).click();
  await shows(page.locator("#summary"), "6 rows · 5 values");
});

test("directions, bins and references change the question", async () => {
  const page = await server.open("/ranges?table=hotels&b=3");
  await page.getByRole("group", { name: "Second goal's direction" }).getByText("max").click();
  await enter(page, "First goal's reference", "150");
  await enter(page, "Bins", "week");
  const question = ["--by", "arrival_date", "--min", "price", "--max", "lead_time", "--reference", "price=150"];
  await agrees(page, command("../data/hotels.csv.gz", ...question, "--every", "week", "-b", "3"));
  await screenshot(page, "ranges-maximised");
});

test("mistakes say what to do", async () => {
  const page = await server.open("/ranges?table=hotels&from=2030");
  await shows(page.locator(".status.empty"), "arrival_date runs from 2016-07-02");
  await page.getByRole("button", { name: "Show all" }).click();
  await enter(page, "Filter", "prise < 100");
  await shows(page.locator(".status.error"), /`prise`.*`price`/);
  await screenshot(page, "ranges-error");
  await page.locator("#data input[type=file]").setInputFiles(scratchFile("words.csv", "a,b\nx,1\n"));
  await shows(page.locator(".status.empty"), "This table has 1 column of numbers");
});

test("cells stay text in the page, the SVG and the CSV", async () => {
  const page = await server.open("/ranges");
  await page
    .locator("#data input[type=file]")
    .setInputFiles(scratchFile("traps.csv", "k,x,y\n<b>x</b>,1,2\n=1+1,2,1\n"));
  await shows(page.locator("#trail"), "<b>x</b> – =1+1");
  assert.match(await downloaded(page.getByLabel("Save the timeline as SVG")), /&lt;b&gt;x/);
  assert.deepEqual(await saved(page), ["1 <b>x</b> <b>x</b>", "1 '=1+1 '=1+1"]);
  await page.getByLabel("Table", { exact: true }).selectOption("offers");
  await shows(page.locator("#summary"), "4 values");
  await page.locator("#panels article svg").first().press("ArrowRight");
  await shows(page.getByRole("tooltip"), TRAP);
});

test("a session pays only for what is new, and the routes refuse what makes no sense", async () => {
  const subject = { table: "hotels", by: "arrival_date", goals: [{ column: "lead_time" }, { column: "price" }] };
  const ask = async (route: string, body: object) => {
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    const response = await fetch(`${server.address}/api/ranges/${route}`, request);
    return { status: response.status, ...((await response.json()) as { merges: number; error: string }) };
  };
  const merges = async (end: number, b: number) => (await ask("cut", { subject, window: [0, end], b })).merges;
  const [first, moreRanges, wider] = [await merges(400, 3), await merges(400, 40), await merges(410, 40)];
  assert.ok(moreRanges === 0 && wider > 0 && wider < first / 10, `${first}, ${moreRanges} and ${wider} merges`);

  for (const [route, body, advice] of [
    ["cut", { subject, b: 0 }, "`b` must be from 1 to 50"],
    ["cut", { subject, b: 2, window: [5, 5] }, "start < end"],
    ["members", { subject, window: [0, 9999] }, "start < end"],
    ["row", { table: "hotels", row: 0 }, "`row` must be from 1"],
    ["domain", { ...subject, every: "soon" }, "`soon` is no bin"],
  ] as const) {
    const { status, error } = await ask(route, body);
    assert.ok(status === 400 && error.includes(advice), `${status} ${error}`);
  }
});
