// A table has an identity: it can be replaced, edited, lost and removed, and the work on it stays.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { drop, enter, lines, link, press, savedRows } from "./gestures";
import { Lens } from "./lens/driver";
import { eventually, scratchFile, serve, shows } from "./support";

const HEADER = "flat,rent,area\n";
const [ASH, BOX, COB, DEN] = ["Ash,900,40\n", "Box,1000,50\n", "Cob,1100,45\n", "Den,1500,70\n"];
const FLATS = HEADER + ASH + BOX + COB + DEN;
const server = await serve(scratchFile("edited.csv", FLATS), "--upload-memory", "1");

test("a corrected file replaces its table, and goals, filters and rows stay", async () => {
  const lens = new Lens(await server.open("/lens"));
  const { page } = lens;
  await lens.settles();
  await drop(page.locator("body"), { "flats.csv": FLATS });
  await eventually(async () =>
    assert.equal(await page.getByLabel("Table", { exact: true }).first().inputValue(), "flats"),
  );
  await lens.settles();
  await page.getByLabel("Add a filter").selectOption("rent");
  await lens.enter("rent to", "1,400");
  await lens.settles("3 rows");
  await lens.enter("Exclude a row…", "Box");
  await lens.row("Cob").locator(".name").click();

  await drop(page.locator("body"), { "flats.csv": `${HEADER}Elm,800,20\n${DEN}Cob,1150,45\n${ASH}${BOX}` });
  await shows(page.locator("#warnings"), "`flats` is replaced");
  await lens.shortlists("flat", ["Ash", "Cob", "Elm"]);
  await lens.compares(["Cob"]);
  await shows(page.locator("#excluded"), "Box");
  assert.deepEqual(await page.locator("optgroup[label='Your files'] option").allTextContents(), ["edited", "flats"]);

  await drop(page.locator("body"), { "flats.csv": "" });
  await shows(page.locator("#warnings"), "`flats` stays as it was");
  await drop(page.locator("body"), { "flats.csv": "flat;rent;size\nAsh;1;2\n" });
  await shows(page.locator("#warnings"), "no readable column `area`");
  await drop(page.locator("body"), { "flats.csv": FLATS });
  await lens.header("area").waitFor();

  await press(page, "Remove flats");
  await eventually(async () => assert.equal(await page.locator("optgroup[label='Your files'] option").count(), 1));
  await page.close();
});

test("after a restart, opening the file again brings the analysis back, with its flags", async () => {
  const lens = new Lens(await server.open("/lens"));
  const { page } = lens;
  const days = "name,day,gain\nAnt,01/02/2020,2\nBee,02/01/2020,1\n";
  await drop(page.locator("body"), { "days.csv": days });
  await page.getByText("Read days.csv with flags").click();
  await lens.enter("Flags for reading", "--date-format mdy");
  await lens.choice("day", "max").click();
  await lens.shortlists("name", ["Ant", "Bee"]);
  await server.restart();
  await page.reload();
  await shows(page.locator(".views > .status"), "open the file again");
  await drop(page.locator("body"), { "days.csv": days });
  await lens.shortlists("name", ["Ant", "Bee"]);
  await page.close();
});

test("a link on an edited file names the same rows, or says which it has lost", async () => {
  const lens = new Lens(await server.open("/lens?table=edited"));
  const { page } = lens;
  await lens.settles();
  for (const flat of ["Box", "Den"]) {
    await lens.enter("Exclude a row…", flat);
    await shows(page.locator("#excluded .chips"), flat);
  }
  await lens.shortlists("flat", ["Ash", "Cob"]);
  scratchFile("edited.csv", HEADER + BOX + COB + ASH);

  // Until the page looks again, the screen is of the old rows, and so is the CSV.
  await lens.shortlists("flat", ["Ash", "Cob"]);
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await shows(page.locator("#warnings"), "`Den` is no longer excluded");
  await lens.shortlists("flat", ["Ash", "Cob"]);
  scratchFile("edited.csv", FLATS);
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await shows(page.locator("#warnings"), "`Den` is back in edited.csv, and is excluded again");
  await lens.shortlists("flat", ["Ash", "Cob"]);
  scratchFile("edited.csv", HEADER + BOX + COB + ASH);
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await shows(page.locator("#warnings"), "`Den` is no longer excluded");
  await page.goBack();
  await lens.shortlists("flat", ["Ash", "Cob"]);

  const question = {
    table: "edited",
    label: "flat",
    goals: [
      ["rent", "min"],
      ["area", "max"],
    ],
  };
  await page.goto(server.address + link("/lens", { ...question, excluded: [[2, "Box"]] }));
  await lens.shortlists("flat", ["Ash", "Cob"]);
  await page.close();
});

test("rows that share a label are found again when a column is added", async () => {
  const lens = new Lens(await server.open("/lens"));
  const { page } = lens;
  await drop(page.locator("body"), { "twins.csv": `${HEADER}Ash,900,40\nAsh,1000,50\nBox,1200,60\nCob,1300,70\n` });
  await lens.settles("4 rows");
  await page.getByLabel("Label").selectOption("flat");
  await lens.row("Ash").first().locator(".name").click();
  await lens.compares(["Ash"]);
  const noted = "flat,rent,area,note\nCob,1300,70,a\nBox,1200,60,b\nAsh,1000,50,c\nAsh,900,40,d\nElm,2000,1,e\n";
  await drop(page.locator("body"), { "twins.csv": noted });
  await lens.settles("5 rows");
  await lens.compares(["Ash"]);
  await page.getByLabel("Group by").selectOption("note");
  await shows(page.locator("#comparison"), "This skyline lacks 1 row that you chose");
  await page.close();
});

test("on /query, files load together, the draft stays, and a corrected table gives new numbers", async () => {
  const page = await server.open("/query");
  const line = (name: string) => page.getByRole("listitem", { name, exact: true });
  await line("Ash").waitFor();
  const sql = "SELECT shop, SUM(amount) FROM sales GROUP BY shop";
  await page.getByLabel("SQL").fill(sql);
  await drop(page.locator("body"), { "sales.csv": "shop,amount\nA,1\nA,2\n", "b.csv": "x\n1\n", "c.csv": "y\n2\n" });
  for (const name of ["sales", "b", "c"]) await shows(page.locator(`[data-table=${name}] summary`).first(), /\d rows?/);
  assert.equal(await page.getByLabel("SQL").inputValue(), sql);
  await shows(page.locator("#editor header"), "Edited");
  await page.getByLabel("SQL").blur();
  await page.reload();
  await eventually(async () => assert.equal(await page.getByLabel("SQL").inputValue(), sql));
  await press(page, "Run");
  await shows(line("A").locator(".estimate"), /^3$/);
  await drop(page.locator("body"), { "sales.csv": "shop,amount\nA,1\nA,40\n" });
  await shows(line("A").locator(".estimate"), /^41$/);
  assert.equal(await page.getByLabel("SQL").inputValue(), sql);
  await page.close();
});

test("on /ranges, a file dropped on More rows is added, and its correction counts once", async () => {
  const page = await server.open("/ranges");
  const [summary, header] = [page.locator("#summary"), "day,cost,time\n"];
  await drop(page.locator("body"), { "offers.csv": `${header}2025-08-01,1,5\n2025-09-01,2,4\n` });
  await shows(summary, "2 rows · 2 values");
  await drop(page.locator("#added p"), { "january.csv": `${header}2025-01-05,3,9\n` });
  await shows(summary, "3 rows · 3 values");
  await drop(page.locator("#added p"), { "january.csv": `${header}2025-01-05,3,9\n2025-01-06,9,3\n` });
  await shows(summary, "4 rows · 4 values");
  await drop(page.locator("#added p"), { "copy.csv": `${header}2025-01-05,3,9\n2025-01-06,9,3\n` });
  await shows(page.locator("#warnings"), "copy.csv are here already");
  assert.match((await page.getByLabel("First goal's reference").getAttribute("placeholder")) ?? "", /worst: 9$/);

  for (const [filter, table] of Object.entries({ "day < '2025-07-01'": "january", "day > '2025-07-01'": "offers" })) {
    await enter(page, "Filter", filter);
    await shows(page.locator("#warnings"), `No row of \`${table === "offers" ? "january" : "offers"}\` takes part`);
    await shows(summary, "2 rows · 2 values");
    assert.deepEqual(
      new Set((await savedRows(page, "the ranges")).flatMap((row) => row.table || [])),
      new Set([table]),
    );
  }
  await page.close();
});

test("on /ranges, an added file that does not fit, or may be a correction, is not taken in silence", async () => {
  const page = await server.open("/ranges");
  const [summary, header] = [page.locator("#summary"), "day,cost,time\n"];
  await drop(page.locator("body"), { "trips.csv": `${header}2025-08-01,1,05:10\n2025-09-01,2,04:30\n` });
  await shows(summary, "2 rows · 2 values");
  await drop(page.locator("#added p"), { "hours.csv": `${header}2025-01-05,3,2.5\n` });
  await shows(page.locator(".views > .status"), "has no unit in hours.csv");
  await press(page, "Take hours out");
  await shows(summary, "2 rows · 2 values");
  await drop(page.locator("#added p"), { "trips.csv": `${header}2025-08-01,1,05:10\n2025-09-01,3,04:30\n` });
  await shows(page.locator("#warnings"), "are both from a trips.csv, and both count");
  await enter(page, "First goal's reference", "0.5");
  await shows(page.locator("#warnings"), "No row is better than the reference");
  await page.close();
});

test("uploads have a stated cap, and removing one makes room", async () => {
  const page = await server.open("/");
  await shows(page.locator("#limits"), "1 MiB in all");
  const large = lines("a,b", 25_000, (at) => [at, at]);
  await drop(page.locator("body"), { "one.csv": large, "two.csv": large });
  await shows(page.locator("#warnings"), "no room for two.csv");
  await press(page, "Remove one");
  await shows(page.locator("#warnings"), "Removed `one`");
  await drop(page.locator("body"), { "two.csv": large });
  await shows(page.locator("#tables"), "Your file two.csv");
});

test("leaving a page stops its cut", { skip: process.platform !== "linux" }, async () => {
  // To cut these would take minutes.
  const long = lines("day,cost,time", 800_000, (at) => {
    const cost = (at * 7919) % 100_003;
    return [at >> 3, cost, 102_000 - cost + ((at * 104_729) % 1999)];
  });
  const roomy = await serve(scratchFile("long.csv", long));
  const ticks = () =>
    readFileSync(`/proc/${roomy.pid ?? 0}/stat`, "utf8")
      .split(" ")
      .slice(13, 15)
      .join();
  const isWorking = async () => {
    const before = ticks();
    await sleep(300);
    return ticks() !== before;
  };
  const page = await roomy.open("/ranges");
  await page.waitForRequest("**/api/ranges/cut");
  assert.ok(await isWorking(), "the cut is under way");
  await page.close();
  await eventually(async () => assert.ok(!(await isWorking()), "the cut runs on"));
});
