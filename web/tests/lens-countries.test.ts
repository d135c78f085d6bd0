// The paper's second case study, step by step, on countries in place of its cities.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Lens } from "./lens/driver";
import { decisive, dominates, ids, only, present, shipped, skyline, value } from "./lens/oracle";
import { screenshot, serve, shows } from "./support";

const goals = { LifeExpectancy: 1, InternetUse: 1, Space: 1, InfantMortality: -1, DeathRate: -1 };
const countries = shipped("countries", "Country").filter((country) => value(country, "Population") >= 1e6);
const points = skyline(countries, goals);
const home = present(points.find(({ id }) => id === "Canada"));

const lens = new Lens(await (await serve()).open("/lens"));
const { page } = lens;

test("dropping two attributes and the small countries gives a new skyline", async () => {
  await lens.settles();
  await page.getByRole("combobox", { name: "Table" }).selectOption("countries");
  for (const attribute of ["Migration", "MaternalMortality"]) await lens.choice(attribute, "off").click();
  await page.getByLabel("Add a filter").selectOption("Population");
  await lens.enter("Population from", "1000000");
  await lens.settles(`${countries.length} rows · ${points.length} in the skyline`);
  await lens.shortlists("Country", ids(points));
});

test("searching finds a skyline row, or the points that dominate another", async () => {
  const beaten = present(countries.find(({ id }) => id === "Portugal"));
  const dominators = points.filter((point) => dominates(point, beaten, goals));
  await lens.find(beaten.id);
  await shows(lens.terms, `Portugal is dominated by ${dominators.length} points`);
  await lens.shortlists("Country", ids(dominators));
  await lens.find(home.id);
  await shows(page.locator("#table .point.found"), home.id);
  await lens.shortlists("Country", ids(points));
});

test("curves lead from a row's ranks to its values", async () => {
  await lens.row(home.id).locator(".name").hover();
  const curve = page.locator("#table .curve").first();
  const attribute = present(await page.locator("#table [data-attribute]").first().getAttribute("data-attribute"));
  const plot = lens.header(attribute).locator(".overlay");
  const [left, width] = (await Promise.all([plot.getAttribute("x"), plot.getAttribute("width")])).map(Number);
  const end = await curve.evaluate((path: SVGPathElement) => path.getPointAtLength(path.getTotalLength()).x);
  const merits = countries.map((country) => present(only(goals, [attribute])[attribute]) * value(country, attribute));
  const share =
    (present(merits[countries.indexOf(home)]) - Math.min(...merits)) / (Math.max(...merits) - Math.min(...merits));
  assert.ok(Math.abs(end - present(left) - share * present(width)) < 0.5, "the curve ends at the value");
});

test("the expanded row has its decisive subspaces", async () => {
  await lens.button(`Expand ${home.id}`).click();
  await lens.button(/^List the .* of Canada$/).click();
  const listed = (await lens.dialog.locator(".chips button").allTextContents()).map((text) => text.split(" + "));
  const tidy = (subspaces: string[][]) => subspaces.map((subspace) => subspace.toSorted().join()).sort();
  assert.deepEqual(tidy(listed), tidy(decisive(home, points, goals)));
  assert.equal(await lens.row(home.id).locator(".decisive").count(), listed.length);
  await lens.button("Close").click();
});

test("brushes grey out rows and glyphs, until nothing meets them all", async () => {
  await lens.brush("InfantMortality", 0.9, 1.1);
  const [low = NaN, high = NaN] = await lens.brushed("InfantMortality");
  assert.equal(low, Math.min(...countries.map((country) => value(country, "InfantMortality"))));
  const healthy = points.filter((point) => value(point, "InfantMortality") <= high);
  assert.ok(healthy.length > 0 && healthy.length < points.length, "the brush keeps some points");
  await lens.shortlists("Country", ids(healthy));
  assert.deepEqual((await lens.glyphs()).flatMap(({ id, greyed }) => (greyed ? [] : id)).sort(), ids(healthy));
  await screenshot(page, "lens-brush");

  await lens.brush("LifeExpectancy", 0.05, 0.3);
  await lens.shortlists("Country", []);
  assert.equal(await page.locator("#table .point:not(.greyed)").count(), 0);
  await page.locator("#shortlist").click();
  await shows(page.locator("#table"), "No point meets all of these terms");
  for (let step = 0; step < 3; step++) await page.goBack();
  await lens.shortlists("Country", ids(points));
});

test("a subspace's skyline shows in every view, and two of it are compared", async () => {
  const subspace = ["LifeExpectancy", "Space"];
  for (const attribute of subspace) await lens.button(`${attribute} in the subspace`).click();
  const finalists = skyline(countries, only(goals, subspace)).filter((country) => points.includes(country));
  await lens.shortlists("Country", ids(finalists));
  assert.deepEqual((await lens.glyphs()).flatMap(({ id, greyed }) => (greyed ? [] : id)).sort(), ids(finalists));
  await page.locator("#shortlist").click();
  await page.getByLabel("Sort the rows").selectOption("label");
  const pair = ids(finalists).slice(0, 2);
  for (const id of pair) await page.mouse.click(...(await lens.glyph(id)));
  await lens.compares(pair);
  await page.locator(".domination").waitFor();
  assert.equal(await page.locator(".radar .rim.chosen").count(), pair.length * subspace.length);
  await screenshot(page, "lens-subspace");
});
