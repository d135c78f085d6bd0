// The control panel, the keyboard, and what happens with awkward files and addresses.

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3";
import { drop } from "./gestures";
import { Lens } from "./lens/driver";
import { present } from "./lens/oracle";
import { downloaded, eventually, scratchFile, screenshot, serve, shows } from "./support";

const CARS = `model,maker,price,power,grade,built
Ant,O'Neil,10,60,poor,2019-03-01
Bee,Other,20,90,good,2020-05-01
Cat,Other,25,80,fine,2021-07-01
Dog,O'Neil,40,150,poor,2018-01-01
Elk,Other,,70,poor,2022-01-01
`;
const server = await serve(scratchFile("cars.csv", CARS));

async function open(path = "/lens"): Promise<Lens> {
  const lens = new Lens(await server.open(path));
  await lens.settles();
  return lens;
}

test("a user's file opens with a label, directions and a word on skipped rows", async () => {
  const lens = await open();
  await lens.shortlists("model", ["Ant", "Bee", "Dog"]);
  await shows(lens.page.locator("#warnings"), "Skipped 1 row where `price` is missing");
  await lens.choice("price", "max").click();
  await lens.shortlists("model", ["Dog"]);
  await lens.page.getByRole("combobox", { name: "Label" }).selectOption("maker");
  await lens.row("O'Neil").waitFor();
  await lens.page.close();
});

test("excluding a row lets in what it dominated, and Back undoes it", async () => {
  const lens = await open();
  await lens.enter("Exclude a row…", "bee");
  await lens.row("Cat").waitFor();
  await lens.row("Dog").locator(".name").hover();
  await lens.button("Exclude Dog").click();
  await lens.shortlists("model", ["Ant", "Cat"]);
  await lens.page.locator("#excluded").getByRole("button", { name: "Dog" }).click();
  await lens.shortlists("model", ["Ant", "Cat", "Dog"]);
  for (let step = 0; step < 3; step++) await lens.page.goBack();
  await lens.row("Bee").waitFor();
  await lens.page.close();
});

test("filters by category, date and SQL, with errors that say what to do", async () => {
  const lens = await open();
  const { page } = lens;
  await page.getByLabel("Add a filter").selectOption("maker");
  await page.getByLabel("O'Neil").uncheck();
  await lens.shortlists("model", ["Bee"]);
  await lens.choice("Other rows of maker", "hide").click();
  await lens.settles("3 in the skyline · 2 of them hidden");
  await screenshot(page, "lens-filters");
  await page.getByLabel("Other", { exact: true }).uncheck();
  await shows(page.locator(".views > .status"), "Every skyline point is hidden");
  await lens.button("Drop the filter on maker").click();
  await page.getByLabel("Add a filter").selectOption("built");
  await page.getByLabel("built to").fill("2019-03-01");
  await lens.shortlists("model", ["Ant", "Dog"]);
  await page.getByLabel("Add a filter").selectOption("An SQL condition");
  await lens.enter("SQL condition", "prise < 20");
  await shows(page.locator(".views > .status"), "Did you mean `price`?");
  await screenshot(page, "lens-error");
  await lens.enter("SQL condition", "price < 20");
  await lens.shortlists("model", ["Ant"]);
  await page.close();
});

test("categories and dates can be attributes", async () => {
  const lens = await open();
  await lens.choice("grade", "min").click();
  await lens.shortlists("model", ["Ant", "Bee", "Cat", "Dog"]);
  await lens.page.locator(".levels").getByRole("button", { name: "fine" }).click();
  await lens.shortlists("model", ["Ant", "Bee", "Dog"]);
  await lens.choice("built", "max").click();
  await shows(lens.row("Cat"), /2021-07-01/);
  await shows(lens.row("Cat"), /fine/);
  await lens.page.close();
});

test("dragging an attribute, or its arrow keys, reorders the views without asking the server", async () => {
  const { page } = await open();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  const headers = () => page.locator("#table .heading .name").allTextContents();
  await page.locator("#goals li").nth(1).locator(".grip").dragTo(page.locator("#goals li").first());
  assert.deepEqual(await headers(), ["power", "price"]);
  await page.getByLabel("Move power").press("ArrowDown");
  assert.deepEqual(await headers(), ["price", "power"]);
  assert.deepEqual(
    requests.filter((address) => address.includes("/api/")),
    [],
  );
  await page.close();
});

test("the keyboard alone looks, compares, focuses, expands and brushes", async () => {
  const lens = await open();
  const { keyboard } = lens.page;
  const tabTo = async (label: string) => {
    const focused = () => lens.page.evaluate(() => document.activeElement?.ariaLabel ?? "");
    for (let stops = 0; !(await focused()).startsWith(label); stops++) {
      assert.ok(stops < 80, `Tab never reaches ${label}`);
      await keyboard.press("Tab");
    }
  };
  await tabTo("Glyphs");
  await keyboard.press("ArrowRight");
  await shows(lens.tooltip, "Beedominates 1 row");
  for (const key of ["Enter", "f", "e"]) await keyboard.press(key);
  await lens.compares(["Bee"]);
  await shows(lens.page.locator("#projection header"), "Focus: Bee");
  await shows(lens.row("Bee"), "1 decisive subspace");
  await tabTo("Rows");
  for (const key of ["End", "Enter"]) await keyboard.press(key);
  await lens.compares(["Bee", "Dog"]);
  await tabTo("Worst price to keep");
  await keyboard.press("ArrowRight");
  await lens.shortlists("model", ["Ant", "Bee"]);
  await lens.page.close();
});

test("glyphs separate, zoom survives a reload, and a view can fill the window", async () => {
  const lens = await open("/lens?table=players");
  const overlaps = async () => {
    await lens.settles();
    const glyphs = await lens.glyphs();
    return glyphs.filter((a) => glyphs.some((b) => a !== b && Math.hypot(a.x - b.x, a.y - b.y) < 1.7 * a.radius))
      .length;
  };
  assert.equal(await overlaps(), 0);
  await lens.button("Separate").click();
  assert.ok((await overlaps()) > 0, "without separation some glyphs overlap");
  const all = await lens.glyphs();
  await lens.button("Zoom in").click();
  await lens.page.mouse.move(400, 200);
  await lens.page.mouse.down();
  await lens.page.mouse.move(450, 230);
  await lens.page.mouse.up();
  const zoomed = await lens.glyphs();
  assert.ok(
    zoomed.length < all.length && present(zoomed[0]).radius > present(all[0]).radius,
    "zooming shows fewer, larger glyphs",
  );
  await lens.page.reload();
  await lens.settles();
  assert.ok(Math.abs(present((await lens.glyphs())[0]).x - present(zoomed[0]).x) < 0.5, "a reload keeps the zoom");
  const rows = await lens.page.locator("#table .point").count();
  assert.ok(rows < 10, "only the rows in sight are drawn");
  await lens.button("Enlarge the table").click();
  await eventually(async () =>
    assert.ok((await lens.page.locator("#table .point").count()) > 2 * rows, "more rows are in sight"),
  );
  await screenshot(lens.page, "lens-enlarged");
  await lens.page.close();
});

test("markup and formulas in a dropped file stay text in the page, the SVG and the CSV", async () => {
  const lens = await open();
  const [script, column] = ["<script>alert(1)</script>", "<b>x</b>"];
  const content = `name,${column},__proto__\n${script},1,-1\n=1+1,2,-2\n\u0007bell,3,-3\n`;
  await drop(lens.page.locator("body"), { "odd names.csv": content });
  await lens.row(script).locator(".name").click();
  await lens.compares([script]);
  await lens.settles("3 rows");
  assert.equal(await lens.page.locator("main script, main .card b").count(), 0);
  for (const view of ["projection", "comparison", "table"]) {
    const svg = await downloaded(lens.button(`Save the ${view} as SVG`));
    assert.ok(svg.includes("&lt;script&gt;") && !svg.includes("<script"), `the ${view} keeps markup as text`);
    const broken = (text: string) =>
      new DOMParser().parseFromString(text, "image/svg+xml").querySelector("parsererror")?.textContent;
    assert.equal(await lens.page.evaluate(broken, svg), undefined);
  }
  const saved = await downloaded(lens.button("Save the shortlist as CSV"));
  assert.ok(saved.includes("\n'=1+1,2,-2,0\n"), saved);
  assert.equal(csvParse(saved)[0]?.name, script);
  await lens.page.close();
});

test("a file that cannot be used, a lost table and a mangled address each say what to do", async () => {
  const lens = await open("/lens?goals=[1&compared=%22x%22&zoom=[0,0,0]&found=99&expanded=[77]&subspace=[%22gone%22]");
  const { page } = lens;
  await lens.shortlists("model", ["Ant", "Bee", "Dog"]);
  await page.locator("input[type=file]").setInputFiles(scratchFile("empty.csv", ""));
  await shows(page.locator("#warnings"), /empty\.csv/i);
  await page.locator("input[type=file]").setInputFiles(scratchFile("words.csv", "word\nalpha\nbeta\n"));
  await shows(page.locator(".views > .status"), "Choose what matters");
  await page.goto(`${server.address}/lens?table=gone`);
  await shows(page.locator(".views > .status"), "open the file again, or choose another table");
  await page.getByRole("combobox", { name: "Table" }).selectOption("cars");
  await lens.settles("4 rows");
});

test("an opened file can be read again with the flags that a message names", async () => {
  const lens = await open();
  const days = scratchFile("days.csv", "name,day,gain\nAnt,01/02/2020,2\nBee,02/01/2020,1\n");
  await lens.page.locator("input[type=file]").setInputFiles(days);
  await shows(lens.page.locator("#warnings"), "--date-format");
  await lens.button("Set flags").click();
  await lens.enter("Flags for reading", "--date-format mdy");
  await lens.choice("day", "max").click();
  await shows(lens.header("day"), /2020-01-02.*2020-02-01/);
  await shows(lens.row("Bee"), "02/01/2020");
});

test("a new question cancels the request for the one before", async () => {
  const lens = await open();
  const { page } = lens;
  // This one is never answered.
  await page.route("**/api/lens/skyline", () => undefined, { times: 1 });
  await lens.choice("price", "max").click();
  await shows(page.locator(".views > .status"), "Finding the skyline…");
  const cancelled = page.waitForEvent("requestfailed", (request) => request.url().endsWith("/skyline"));
  await lens.choice("power", "min").click();
  await cancelled;
  await lens.shortlists("model", ["Ant", "Cat", "Dog"]);
});
