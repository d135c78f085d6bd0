// The paper's first case study, step by step, on baseball players in place of its basketball players.

import assert from "node:assert/strict";
import { test } from "node:test";
import { color, csvParse, deviation, least, sum } from "d3";
import { centre, Lens } from "./lens/driver";
import { decisive, dominates, ids, present, shipped, skyline, value, type Item } from "./lens/oracle";
import { DESKTOP, downloaded, LAPTOP, screenshot, serve, shows } from "./support";

const COLUMNS = ["G", "R", "H", "2B", "3B", "HR", "RBI", "SB", "BB"];
const goals = Object.fromEntries(COLUMNS.map((column) => [column, 1]));
const players = shipped("players", "Player");
const points = skyline(players, goals);
const beaten = (player: Item) => players.filter((other) => dominates(player, other, goals));
const regulars = points
  .filter((player) => value(player, "G") >= 120)
  .sort((a, b) => beaten(b).length - beaten(a).length);
const [best, second] = [present(regulars[0]), present(regulars[1])];
const runner = present(least(regulars, (player) => -value(player, "SB")));

const lens = new Lens(await (await serve()).open("/lens"));
const { page } = lens;

test("with no file it opens on the players' skyline", async () => {
  await lens.settles(`${players.length} rows · ${points.length} in the skyline`);
  assert.deepEqual((await lens.glyphs()).map(({ id }) => id).sort(), ids(points));
  await shows(page.locator("#comparison"), "Click up to four");
  await screenshot(page, "lens-start");
});

test("hiding those with few games leaves the scores as they were, and removing them does not", async () => {
  await page.getByLabel("Add a filter").selectOption("G");
  await lens.enter("G from", "120");
  const kept = players.filter((player) => value(player, "G") >= 120);
  await lens.settles(`${kept.length} rows`);
  await shows(lens.row(best.id), `dominates ${kept.filter((other) => dominates(best, other, goals)).length}`);
  await lens.choice("Other rows of G", "hide").click();
  await lens.settles(`${points.length} in the skyline · ${points.length - regulars.length} of them hidden`);
  await shows(lens.row(best.id), `dominates ${beaten(best).length}`);
});

test("the darkest centre is the top score, and hovering enlarges its glyph", async () => {
  const glyphs = await lens.glyphs();
  const darkest = present(least(glyphs, ({ fills }) => color(present(fills.at(-1)))?.rgb().g));
  assert.equal(darkest.id, best.id);
  await page.mouse.move(...(await lens.glyph(best.id)));
  await shows(lens.tooltip, `${best.id}dominates ${beaten(best).length} rows`);
  const ring = present(await page.locator("#projection .hovered circle").boundingBox());
  assert.ok(ring.width / 2 > 1.4 * darkest.radius, "the hovered glyph is larger");
  await shows(page.locator("#table .point.hovered"), best.id);
  await screenshot(page, "lens-glyph");
});

test("a double click colours the others blue where they are better, and compares nothing", async () => {
  await page.mouse.dblclick(...(await lens.glyph(best.id)));
  await shows(page.locator("#projection header"), `Focus: ${best.id}`);
  await lens.compares([]);
  const glyphs = await lens.glyphs();
  for (const player of regulars.slice(1)) {
    const sectors = present(glyphs.find(({ id }) => id === player.id)).fills.slice(0, -1);
    const blues = sectors.map((fill) => present(color(fill)).rgb()).filter(({ r, b }) => b > r + 10);
    assert.ok(
      blues.length > 0 && blues.length <= COLUMNS.filter((name) => value(player, name) > value(best, name)).length,
      `${player.id} has blue sectors, and no more than it has better values`,
    );
  }
  await screenshot(page, "lens-focus");
});

test("a bar says how far another player is ahead in the other attributes", async () => {
  const cell = present(await lens.row(best.id).locator(".baseline").nth(COLUMNS.indexOf("SB")).boundingBox());
  await page.mouse.move(cell.x + cell.width - 1, cell.y);
  await shows(lens.tooltip, `${runner.id} against ${best.id}`);
  const spread = (column: string) =>
    present(deviation(points, (point) => value(point, column))) * Math.sqrt(1 - 1 / points.length);
  const lead = sum(COLUMNS, (column) =>
    column === "SB" ? 0 : (value(runner, column) - value(best, column)) / spread(column),
  );
  await shows(lens.tooltip, `${lead < 0 ? "−" : "+"}${Math.abs(lead).toFixed(2)} σ`);
  assert.equal(await page.locator("#table .curve").count(), COLUMNS.length);
});

test("the expanded matrix leads to the best base runner, who lights up in the projection", async () => {
  await lens.row(best.id).locator(".name").click();
  await lens.button(`Expand ${best.id}`).click();
  await shows(lens.row(best.id), `${decisive(best, points, goals).length} decisive subspaces`);
  const cell = present(await lens.row(best.id).locator(".baseline").nth(COLUMNS.indexOf("SB")).boundingBox());
  const [, y] = await centre(lens.row(best.id).locator(".pinned").getByText("SB", { exact: true }));
  await page.mouse.move(cell.x + cell.width - 1, y);
  await shows(lens.tooltip, `${runner.id} against ${best.id}SB${value(runner, "SB")} against ${value(best, "SB")}`);
  await screenshot(page, "lens-matrix");
  await page.mouse.click(...(await centre(page.locator("#projection .hovered circle"))));
  await lens.compares([best.id, runner.id]);
  assert.ok(await lens.row(runner.id).isVisible(), "the table scrolls to the clicked point");
  await screenshot(page, "lens-two");
});

test("three players give four domination glyphs, with the rows behind each share", async () => {
  await lens.find(second.id);
  await lens.row(second.id).locator(".name").click();
  await lens.compares([best.id, runner.id, second.id]);
  await page.locator(".domination").nth(3).waitFor();
  assert.equal(await page.locator(".domination").count(), 4);
  const alone = beaten(runner).filter((player) => !dominates(best, player, goals));
  const title = `Only ${runner.id} dominates ${alone.length} row`;
  const sector = lens.button(new RegExp(`^${title}s?, beside ${best.id}$`));
  await page.keyboard.press("Tab");
  await sector.focus();
  await shows(lens.tooltip, title);
  assert.equal(await lens.tooltip.locator(".thread").count(), alone.length);
  await screenshot(page, "lens-share");
  await page.keyboard.press("Enter");
  await shows(lens.dialog, title);
  assert.deepEqual((await lens.dialog.locator("tbody td:first-child").allTextContents()).sort(), ids(alone));
  await screenshot(page, "lens-list");
  const saved = csvParse(await downloaded(lens.button("Save all as CSV")));
  assert.deepEqual(
    [...saved],
    alone.map(({ cells }) => cells),
  );
  await lens.button("Close").click();

  await page.locator(".domination").last().locator(".sector").first().hover();
  const shared = beaten(best).filter((player) => [runner, second].every((other) => dominates(other, player, goals)));
  await shows(lens.tooltip, `all dominate ${shared.length}.`);
});

test("a radar's pop-up has ranks and distributions", async () => {
  await page.locator(".radar .chart").nth(1).hover();
  await shows(lens.tooltip, `SB${value(runner, "SB")} · #1`);
  assert.equal(await lens.tooltip.locator(".distribution").count(), COLUMNS.length);
  await screenshot(page, "lens-radar");
});

test("a reload brings it all back, and four radars fit at both sizes", async () => {
  await page.reload();
  await lens.settles("hidden");
  await lens.compares([best.id, runner.id, second.id]);
  await lens.button(/^Focus: /).click();
  await lens.button(/is in the skyline/).click();
  await page.locator("#table .scroller").press("Home");
  await lens.row(best.id).locator(".name").hover();
  await page.locator("#summary").click();
  await screenshot(page, "lens-three");
  await lens.find(present(regulars[2]).id);
  await lens.row(present(regulars[2]).id).locator(".name").click();
  for (const size of [LAPTOP, DESKTOP]) {
    await page.setViewportSize(size);
    await page.reload();
    await lens.settles();
    await page.locator(".domination").nth(10).waitFor();
    await screenshot(page, `lens-four-${size.width}`);
    const faults = await page.locator("#comparison .body > svg").evaluate((svg) => {
      const frame = svg.getBoundingClientRect();
      const boxes = [...svg.querySelectorAll("text, .track")].map((part) => ({
        part,
        box: part.getBoundingClientRect(),
      }));
      return boxes.flatMap(({ part, box }, at) => {
        const inside =
          box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
        const touched = boxes.slice(0, at).some(({ part: { tagName }, box: other }) => {
          const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
          const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
          const reach = (box.width + other.width) / 2;
          const bothRound = tagName === "circle" && part.tagName === "circle";
          return bothRound ? Math.hypot(reach - across, reach - down) < reach - 2 : across > 3 && down > 3;
        });
        return inside && !touched ? [] : [`${part.tagName} ${part.textContent}`];
      });
    });
    assert.deepEqual(faults, []);
  }
});
