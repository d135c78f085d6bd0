// The progressive-query page claims only what is known, and keeps its user's SQL and weights.

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3";
import type { Page } from "playwright-core";
import { lines, link, press, printed, savedRows } from "./gestures";
import { downloaded, eventually, NARROW, scratchFile, screenshot, serve, shows } from "./support";

const shopName = (at: number) => `Northern Wholesale Distribution Centre number ${at} of the group`;
const sales = scratchFile(
  "sales.csv",
  lines("shop,item,amount", 12_000, (at) => [shopName(at % 12), at % 601 ? at % 7 : 99, ((at * 7919) % 100_003) / 100]),
);
const items = scratchFile(
  "items.csv",
  lines("item,kind", 8, (at) => (at < 7 ? [at, at ? "usual" : "other"] : [99, "rare"])),
);
const server = await serve(sales, items);

const progress = (page: Page) => page.locator("#progress");
const names = (page: Page) => page.getByRole("listitem").evaluateAll((all) => all.map((item) => item.ariaLabel));
const open = (sql: string, state = {}, viewport?: typeof NARROW) =>
  server.open(link("/query", { sql, algorithm: "swj", ...state }), viewport);

function exactly(sql: string): string[][] {
  const tables = ["--table", `sales=${sales}`, "--table", `items=${items}`];
  return csvParse(printed("query", sql, ...tables, "--algorithm", "exact", "--raw")).map((row) =>
    Object.values(row).slice(0, 2).map(String),
  );
}

test("Finish exactly gives the exact order, groups and digits, and leaves the intervals their confidence", async () => {
  const sql = "SELECT shop, SUM(amount) FROM sales WHERE shop NOT LIKE '%r 3 of%' GROUP BY shop";
  const page = await open(sql, { sort: "estimate", error: 0.3 }, { width: 1280, height: 1000 });
  await shows(progress(page), "Done");
  await press(page, "Finish exactly");
  await page.locator("#list").hover();
  await shows(progress(page), /^Exact/);
  const expected = exactly(`${sql} ORDER BY 2 DESC`);
  await eventually(async () =>
    assert.deepEqual(
      await names(page),
      expected.map(([shop]) => shop),
    ),
  );
  const shown = await page.locator("#list text.truth").allTextContents();
  assert.deepEqual(
    shown.map((text) => text.replace(/[✗ ,]/g, "")),
    expected.map(([, sum]) => sum),
  );
  assert.deepEqual(
    (await savedRows(page, "the estimates")).map(({ shop, exact }) => [shop, exact]),
    expected,
  );
  const shortened = await page.locator("#list .name").allTextContents();
  assert.equal(new Set(shortened).size, expected.length, "long names are still told apart");
  await page.getByLabel("Confidence").selectOption("0.8");
  await page.setViewportSize(NARROW);
  await shows(page.locator("#estimates .legend"), "95% interval");
  await screenshot(page, "query-narrow");
  await page.close();
});

const TWO_KEYS = "SELECT shop, kind, COUNT(*) FROM sales JOIN items USING (item) GROUP BY shop, kind";

test("with keys from two tables it does not call itself done while groups may be missing", async () => {
  const page = await open(TWO_KEYS.replace("GROUP", "WHERE kind <> 'other' GROUP"), { error: 0.9 });
  await shows(progress(page), /^Stopped groups may be missing · every group that was met/);
  await shows(page.locator("#warnings"), "Finish exactly tells which have rows");
  await screenshot(page, "query-unmet");
  await press(page, "Finish exactly");
  await shows(page.locator("#summary"), "24 groups · Exact");
  await page.locator("#warnings").waitFor({ state: "hidden" });
  await page.close();
});

test("a High group that shares its walks is found again after Reset, and no walk starts for the others", async () => {
  const page = await open(TWO_KEYS, {
    others: 0,
    weights: { [JSON.stringify([shopName(5), "rare"])]: 10 },
    error: 0.3,
  });
  for (let runs = 0; runs < 2; runs++) {
    await shows(progress(page), /^Done every group that is on/);
    const saved = await savedRows(page, "the estimates");
    assert.deepEqual(new Set(saved.map(({ shop }) => shop)), new Set([shopName(5)]));
    const rare = saved.find(({ kind }) => kind === "rare");
    assert.ok(rare?.weight === "10" && Number(rare.hits) > 0, "the rare group is sampled");
    await press(page, "Reset");
  }
  await shows(page.getByRole("listitem", { name: `${shopName(5)}, usual` }), "shared");
  await page.close();
});

test("Try again and another algorithm run the editor's SQL", async () => {
  const page = await open("SELECT kind, COUNT(*) FROM items GROUP BY kind");
  await shows(page.locator("#summary"), "3 groups");
  await page.getByLabel("SQL").fill("SELECT item, COUNT(*) FROM items GROUP BY item");
  await page.route("**/api/query/runs", (route) => route.abort(), { times: 1 });
  await page.getByLabel("Algorithm").selectOption("exact");
  await shows(page.locator("#estimates .status"), "does not answer");
  await page.getByLabel("SQL").fill("SELECT shop, COUNT(*) FROM sales GROUP BY shop");
  await press(page, "Try again");
  await shows(page.locator("#summary"), "12 groups");
  await page.goBack();
  await shows(page.locator("#summary"), "8 groups");
  await page.close();
});

test("thousands of weights outlive a reload and an edit, until the keys change", async () => {
  const sql = "SELECT tailnum, AVG(distance) FROM flights GROUP BY tailnum";
  const page = await open(sql, { rate: 200, find: "N" });
  const raised = async () => (await savedRows(page, "the estimates")).filter(({ weight }) => weight === "10").length;
  await press(page.getByRole("group", { name: "All found" }), "High");
  const count = await raised();
  assert.ok(count > 4000 && page.url().length > 70_000, `${count} weights`);
  await page.reload();
  await page.getByLabel("SQL").fill(sql.replace("AVG", "SUM"));
  await press(page, "Run");
  await shows(page.locator("#heading"), "SUM(distance)");
  assert.equal(await raised(), count);
  await page.getByLabel("SQL").fill(sql.replaceAll("tailnum", "origin"));
  await press(page, "Run");
  await shows(page.locator("#summary"), "3 groups");
  assert.ok(page.url().length < 500, "the weights are gone");
  await page.close();
});

test("the menu of top lists writes its clause, and a saved legend has room for a wider font", async () => {
  const sql = "SELECT COUNT(*), shop, SUM(amount) FROM sales WHERE shop <> 'limit (' GROUP BY shop";
  const page = await open(`${sql} -- order by\nORDER BY shop;`, { aggregate: 1, error: 0.2, rate: 200 });
  await page.getByRole("listitem").first().hover();
  await page.getByLabel("Top list").selectOption("The 5 highest");
  await page.getByLabel("Throttle").selectOption("0");
  await shows(page.locator("#summary"), "5 groups · Done");
  await shows(page.getByRole("listitem").first(), /#1/);
  const listed = (await savedRows(page, "the estimates")).filter(({ aggregate }) => aggregate === "SUM(amount)");
  const sums = listed.map(({ estimate }) => Number(estimate));
  assert.deepEqual(
    sums,
    sums.toSorted((a, b) => b - a),
    "the pointer holds no finished list out of order",
  );
  await screenshot(page, "query-top-menu");
  const overlaps = (text: string) => {
    const drawing = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    document.body.append(drawing);
    const words = [...drawing.querySelectorAll<SVGElement>(":scope > text")];
    for (const word of words) word.style.cssText = "font: 11px Inter; letter-spacing: 0.08em";
    const boxes = words.map((word) => word.getBoundingClientRect());
    drawing.remove();
    return boxes.filter((box, at) => at > 0 && box.y === boxes[at - 1]?.y && box.left < (boxes[at - 1]?.right ?? 0))
      .length;
  };
  assert.equal(await page.evaluate(overlaps, await downloaded(page.getByLabel("Save the estimates as SVG"))), 0);
  await press(page, "Finish exactly");
  await shows(progress(page), /^Exact/);
  const expected = exactly(`${sql} ORDER BY 3 DESC LIMIT 5`).map(([, shop]) => shop);
  await eventually(async () => assert.deepEqual(await names(page), expected));
  await page.close();
});

test("names that differ in the middle and at the end are told apart in little room", async () => {
  const sql = "SELECT shop, kind, COUNT(*) FROM sales JOIN items USING (item) WHERE kind <> 'rare' GROUP BY 1, 2";
  const page = await open(sql, { error: 0.3 }, NARROW);
  await shows(progress(page), /Done|Stopped/);
  const shortened = await page.locator("#list .name").allTextContents();
  assert.ok(shortened.length > 4 && shortened.every((name) => name.includes("…")));
  assert.equal(new Set(shortened).size, shortened.length, shortened.join("; "));
  await screenshot(page, "query-names");
  await page.close();
});

test("a group that enters a top list at the exact finish is not said to have had no walks", async () => {
  const sql = "SELECT shop, AVG(amount) FROM sales JOIN items USING (item) GROUP BY shop ORDER BY 2 DESC LIMIT 3";
  const page = await open(sql, { error: 0.5 });
  await shows(progress(page), "Done");
  const estimated = await names(page);
  const entering = exactly(sql).filter(([shop]) => !estimated.includes(shop ?? "")).length;
  assert.ok(entering > 0, "the shops are too alike for so rough an estimate to rank them");
  await press(page, "Finish exactly");
  await shows(progress(page), new RegExp(`${entering} groups? entered the list`));
  const saved = await savedRows(page, "the estimates");
  assert.equal(saved.filter(({ walks }) => walks === "").length, entering);
  await shows(page.locator("#list"), "not listed");
  await page.close();
});
