// Measures how soon the progressive-query page shows an estimate. It is a benchmark, so `npm test` leaves it out.

import { test } from "node:test";
import { serve, shows } from "../support";
import { latency, report } from "../timing";

const QUERIES = {
  "6 groups": "SELECT engine, COUNT(*) FROM planes JOIN flights USING (tailnum) GROUP BY engine",
  "365 groups": "SELECT date, SUM(seats) FROM flights JOIN planes USING (tailnum) GROUP BY date",
  "4,044 groups": "SELECT tailnum, SUM(distance) FROM flights GROUP BY tailnum",
};
const FIRST_BAR = "#estimates:not(:has(.loading:not([hidden]))) .bar";

test("progressive queries", async () => {
  const server = await serve();
  for (const [name, sql] of Object.entries(QUERIES)) {
    const page = await server.open(`/query?${new URLSearchParams({ sql, algorithm: "swj", error: "0" }).toString()}`);
    await shows(page.locator("#summary"), name);
    // Serving the pages from SKYWANDER_DIST would slow every request.
    await page.unrouteAll();
    await report(`${name}: from Reset to the first bar, less the time to build the indexes`, async () => {
      const started = page.waitForResponse("**/runs");
      const time = await latency(page, "click", FIRST_BAR, () => page.locator("#reset").click());
      const { snapshot } = (await (await started).json()) as { snapshot: { seconds: { index: number } } };
      return time - 1000 * snapshot.seconds.index;
    });
    await page.close();
  }
});
