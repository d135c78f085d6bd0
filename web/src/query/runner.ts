// Runs the query in the URL, by asking the server for one short slice of work after another.

import { messageOf, post, Refused, remove } from "../common/api";
import type { Place } from "../common/routes";
import { same } from "../common/url";
import { Progress } from "./progress";
import { UNSTEERED, url } from "./state";

interface Listeners {
  started: (warnings: string[]) => void;
  moved: () => void;
  failed: (message: string, place: Place | undefined) => void;
}

/** In seconds. The first slice is short, so that something shows at once. */
const [FIRST_SLICE, SLICE] = [0.01, 0.05];

export class Runner {
  progress?: Progress;
  isPaused = false;
  private controller = new AbortController();
  private isSteered = false;
  private wake?: () => void;

  constructor(private readonly listeners: Listeners) {
    addEventListener("pagehide", () => this.stop());
    addEventListener("pageshow", ({ persisted }) => persisted && this.start());
  }

  start(): void {
    this.stop();
    const { signal } = (this.controller = new AbortController());
    this.run(signal).catch((cause: unknown) => {
      if (signal.aborted) return;
      this.stop();
      const place = cause instanceof Refused ? cause.refusal.place : undefined;
      this.listeners.failed(messageOf(cause), place ?? undefined);
    });
  }

  stop(): void {
    this.controller.abort();
    this.progress = undefined;
    this.wake?.();
  }

  /** Tells the server of a change now, even if the run is paused or has reached its target. */
  steer(): void {
    this.isSteered = true;
    this.wake?.();
  }

  togglePause(): void {
    this.isPaused = !this.isPaused;
    this.wake?.();
  }

  finishExactly(): void {
    if (this.progress) this.progress.isFinishing = true;
    this.isPaused = false;
    this.wake?.();
  }

  private async run(signal: AbortSignal): Promise<void> {
    const started = await post("query/runs", { sql: url.now.sql, algorithm: url.now.algorithm }, signal);
    // The server drops a run in time, if this is lost.
    signal.onabort = () => void remove(`query/runs/${started.run}`).catch(() => undefined);
    const { key } = started.snapshot.columns;
    url.set({ keys: key, ...(same(url.now.keys ?? key, key) ? {} : UNSTEERED) }, "replace");
    const progress = (this.progress = new Progress(started.snapshot, started.high_weight));
    // Drawing the empty snapshot would only hold up the first estimates.
    await this.advance(started.run, progress, FIRST_SLICE, signal);
    this.listeners.started(started.warnings);
    while (!signal.aborted) {
      const hasNews = this.isSteered && !progress.isFinishing;
      if (hasNews || !(this.isPaused || progress.isOver))
        await this.pace(this.advance(started.run, progress, SLICE, signal));
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  private async advance(run: string, progress: Progress, seconds: number, signal: AbortSignal): Promise<void> {
    const { error, confidence, weights, others, rate } = url.now;
    const exact = progress.isFinishing;
    const walks = this.isPaused ? 0 : this.isThrottled ? Math.round(rate * SLICE) : null;
    this.isSteered = false;
    const slice = { walks, seconds, error, confidence, weights, others, exact };
    const snapshot = await post(`query/runs/${run}`, slice, signal);
    if (!exact) progress.record(snapshot, { error, confidence });
    else if (snapshot.stopped === "exact") progress.recordTruth(snapshot);
    this.listeners.moved();
  }

  private get isThrottled(): boolean {
    return url.now.rate > 0 && !this.isPaused && !this.progress?.isFinishing;
  }

  /** Makes a throttled slice last its whole time. */
  private async pace(slice: Promise<void>): Promise<void> {
    await Promise.all([slice, this.isThrottled && new Promise((resolve) => setTimeout(resolve, SLICE * 1000))]);
  }
}
