// Times how long a page takes to answer, for the benchmarks that `npm run speed` runs.

import { max, median, range } from "d3";
import type { Page } from "playwright-core";

const REPETITIONS = 12;

/** Milliseconds from the input event that `act` causes until the frame in which `done` first matches is drawn. */
export async function latency(page: Page, type: string, done: string, act: () => Promise<void>): Promise<number> {
  const watch = await page.evaluateHandle(
    ([type, done]) => ({
      time: new Promise<number>((resolve) => {
        const follow = (event: Event) =>
          requestAnimationFrame(() => {
            // The page's own work for this frame, and the painting, come before the next one.
            if (document.querySelector(done)) requestAnimationFrame(() => resolve(performance.now() - event.timeStamp));
            else follow(event);
          });
        addEventListener(type, follow, { once: true, capture: true });
      }),
    }),
    [type, done] as const,
  );
  await act();
  return watch.evaluate(({ time }) => time);
}

export async function report(name: string, measure: (step: number) => Promise<number>): Promise<void> {
  const times: number[] = [];
  for (const step of range(REPETITIONS)) times.push(await measure(step));
  console.log(`${name}: median ${median(times)?.toFixed(0) ?? ""} ms, slowest ${max(times)?.toFixed(0) ?? ""} ms`);
}
