// SkyLens on untidy files: what it shows is what the file has, and what the command line answers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3";
import { lines, link, press, printed, savedRows } from "./gestures";
import { Lens } from "./lens/driver";
import { eventually, NARROW, scratchFile, screenshot, serve, shows } from "./support";

const RENTS = ["950", "1200", "POA", "780", "1450", "1100", "POA", "890", "1000", "2100"];
const AREAS = [40, 40, 55, 31, 62, 38, 70, 30, 45, 60];
const rents = (name: string, spelt: (rent: string, at: number) => string) =>
  scratchFile(
    `${name}.csv`,
    lines("flat,rent,Square feet", 10, (at) => [`F${at}`, spelt(RENTS[at] ?? "", at), AREAS[at] ?? 0]),
  );
const files = {
  poa: rents("poa", (rent) => rent),
  asked: rents("asked", (rent, at) => ({ 2: "Ask", 9: "Let" })[at] ?? rent),
  monthly: rents("monthly", (rent) => (rent === "POA" ? rent : `"£${Number(rent).toLocaleString("en")} pcm"`)),
};
const trips = scratchFile(
  "trips.csv",
  `flight,carrier,price,departs,month,seat class,remark
101,Ann,"1,249.99",05:25,Mar,economy,POA
102,Bob,"1,250",05:10,Jan,,POA
103,Cid,,04:00,Feb,economy,POA
104,Dee,1400,09:00,Dec,business,3
105,Eve,1300,04:30,Apr,first,7
`,
);
const homes = scratchFile(
  "homes.csv",
  lines("home,town,price,area", 90, (at) => [
    `H${at}`,
    ["York", "Bath", ""][at % 3] ?? "",
    (at * 37) % 101,
    (at * 53) % 89,
  ]),
);
const streets = lines("home,street,price,area", 300, (at) => [`H${at}`, `S${at % 250}`, at % 17, at % 19]);
const server = await serve(...Object.values(files), trips, homes, scratchFile("streets.csv", streets));

async function open(table: string, state = {}, viewport?: typeof NARROW): Promise<Lens> {
  const lens = new Lens(await server.open(link("/lens", { table, ...state }), viewport));
  await lens.settles();
  return lens;
}

const TRIPS = {
  label: "carrier",
  goals: [
    ["price", "min"],
    ["departs", "min"],
  ],
};

test("rents with words or units among them give the command line's skyline", async () => {
  const lens = await open("poa");
  for (const [table, file] of Object.entries(files)) {
    await lens.page.goto(`${server.address}/lens?table=${table}`);
    const expected = csvParse(printed("skyline", file, "--min", "rent", "--max", "Square feet"));
    await lens.shortlists("flat", expected.map(({ flat }) => flat ?? "").sort());
    await shows(lens.page.locator("#warnings"), "cannot be read as numbers");
  }
  await shows(lens.header("rent"), "£ pcm");
  await shows(lens.row("F3"), "£780 pcm");
  await lens.page.close();
});

test("the first guess takes no identifier, and a column that cannot be a goal says why", async () => {
  const lens = await open("trips");
  assert.deepEqual(await lens.page.locator("#table .heading .name").allTextContents(), ["price", "departs"]);
  await lens.page.getByText("Cannot be attributes: remark").click();
  await shows(lens.page.locator(".reasons"), /remark: .*`POA`/);
  await shows(lens.page.locator("#warnings"), /`remark`.*`POA`/);
  await lens.choice("month", "min").click();
  await shows(lens.header("month"), /Dec.*Jan/);
  await lens.page.close();
});

test("cells read as the file has them", async () => {
  const lens = await open("trips", TRIPS);
  await shows(lens.row("Ann"), /1,249\.99.*05:25/);
  await shows(lens.row("Bob"), /1,250.*05:10/);
  await shows(lens.header("departs"), /h:mm09:0004:30/);
  await lens.page.locator("#projection .body svg").press("ArrowRight");
  await shows(lens.tooltip, /departs0\d:\d\d/);
  await screenshot(lens.page, "lens-cells");
  await lens.page.close();
});

test("a row that takes no part is found with why, and Back restores a search", async () => {
  const lens = await open("trips", TRIPS);
  const { page } = lens;
  await page.getByLabel("Find a row…").fill("Cid");
  await shows(page.locator("#matches"), "has no usable price");
  await lens.find("Dee");
  await shows(lens.terms, "Dee is dominated by 3 points");
  await page.getByLabel("Add a filter").selectOption("price");
  await lens.enter("price to", "1350");
  await shows(lens.terms, "Dee takes no part: it is removed by a filter");
  await page.goBack();
  await shows(lens.terms, "Dee is dominated by 3 points");
  await lens.enter("price to", "£13");
  await shows(page.locator("#warnings"), "`£13` is no number");
  await page.close();
});

test("one ticked category is all that stays, without empty or rarer ones", async () => {
  const lens = await open("trips", TRIPS);
  await lens.page.getByLabel("Add a filter").selectOption("seat class");
  await lens.button("None").click();
  await lens.page.getByLabel("economy").check();
  await lens.settles("1 row ·");
  await lens.page.getByLabel("(empty)").check();
  await lens.shortlists("carrier", ["Ann", "Bob"]);

  await lens.page.goto(`${server.address}/lens?table=streets`);
  await lens.settles("300 rows");
  await lens.page.getByLabel("Add a filter").selectOption("street");
  await lens.button("only").first().click();
  await lens.settles(/^2 rows/);
  await lens.page.getByLabel("(50 rarer ones)").check();
  await lens.settles(/^52 rows/);
  await lens.page.close();
});

test("the top three are of the shortlist, and a failure shows however far the sidebar is scrolled", async () => {
  const lens = await open("players", { brushes: [["HR", 0, 20]] }, NARROW);
  const { page } = lens;
  await lens.button("Compare the top three").click();
  const best = (await savedRows(page, "the shortlist")).slice(0, 3);
  assert.ok(
    best.every(({ HR }) => Number(HR) <= 20),
    "the brush holds",
  );
  const compared = lens.page.getByRole("button", { name: /from the comparison$/ });
  assert.deepEqual(
    await compared.evaluateAll((all) => all.map((cross) => cross.ariaLabel)),
    best.map(({ Player }) => `Remove ${Player ?? ""} from the comparison`),
  );
  await page.getByLabel("Exclude a row…").scrollIntoViewIfNeeded();
  await page.locator("input[type=file]").setInputFiles(scratchFile("empty.csv", ""));
  await shows(page.getByRole("alert"), "empty.csv");
  assert.ok(((await page.getByRole("alert").boundingBox())?.y ?? -1) > 0, "the message is on the screen");
  await screenshot(page, "lens-narrow");
  await page.route("**/api/lens/skyline", () => undefined);
  await lens.choice("HR", "min").click();
  await page.locator("#summary[aria-busy=true]").waitFor();
  await page.close();
});

test("groups, layers, tolerances and picks are the command line's", async () => {
  const lens = await open("homes");
  const { page } = lens;
  await page.getByLabel("Group by").selectOption("town");
  await page.getByLabel("Group", { exact: true }).selectOption({ index: 1 });
  await lens.settles("York · 30 rows");
  await press(page, "Narrow down…");
  await enterAll(lens, { Layers: "2", "Tolerance of price": "10", Pick: "4" });
  await shows(lens.terms, /2 layers.*price within 10.*4 picks/);
  await screenshot(page, "lens-narrowing");
  await page.keyboard.press("Escape");
  const steps = ["--group-by", "town", "--layers", "2", "--tolerance", "price=10", "--pick", "4"];
  const expected = csvParse(printed("skyline", homes, "--min", "price", "--max", "area", ...steps));
  assert.deepEqual([...(await savedRows(page, "all groups"))], [...expected]);
  const picks = (rows: typeof expected) =>
    rows.filter(({ town }) => town === "York").map(({ home, layer, pick, adds }) => [home, layer, pick, adds]);
  assert.deepEqual(picks(await savedRows(page, "the shortlist")), picks(expected));
  await lens.find("H89");
  await lens.settles("(empty) · 30 rows");
  await page.close();
});

async function enterAll(lens: Lens, fields: Record<string, string>): Promise<void> {
  for (const [label, text] of Object.entries(fields)) await lens.enter(label, text);
}

test("what it would take is told of a row outside the skyline, and of one in it", async () => {
  const lens = await open("trips", TRIPS);
  const cells = () => lens.dialog.locator("tbody td").allTextContents();
  await lens.find("Dee");
  await lens.button("What it would take").click();
  await eventually(async () =>
    assert.deepEqual(await cells(), [
      ...["price", "1400", "below 1,249.99", "150.01", "Ann"],
      ...["departs", "09:00", "below 04:30", "270 min", "Eve"],
    ]),
  );
  await screenshot(lens.page, "lens-changes");
  await lens.button("Close").click();
  await lens.button("Expand Bob").click();
  await lens.button("What it would take to leave the skyline").click();
  await shows(lens.dialog, /above 1300.*above 05:25/);
  await lens.page.close();
});
