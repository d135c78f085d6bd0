// Calls to the server. Each failure is an Error whose message says what to do.

import type { Deletes, Gets, Posts, Puts, Refusal } from "./routes";

/** The server has answered, and said no. */
export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.error);
  }
}

let outdated = (): void => undefined;

/** `listener` hears when the server says that a table has changed, or is gone. */
export function onOutdated(listener: () => void): void {
  outdated = listener;
}

/** The one place where JSON is taken on trust: each caller names a type that the server's own code generated. */
async function read<Body>(response: Response): Promise<Body> {
  return (await response.json()) as Body;
}

async function send(path: string, request: RequestInit): Promise<Response> {
  const response = await fetch(`/api/${path}`, request).catch((cause: unknown) => {
    request.signal?.throwIfAborted();
    throw new Error("The server does not answer. Start `skywander serve` again, then reload this page.", { cause });
  });
  if (response.ok) return response;
  if (response.status === 409 || (response.status === 404 && request.method === "POST")) outdated();
  const unexplained = { error: `The server answered with status ${response.status}.` };
  throw new Refused(await read<Refusal>(response).catch(() => unexplained));
}

export async function get<Path extends keyof Gets>(path: Path, signal?: AbortSignal): Promise<Gets[Path]["answer"]> {
  return read(await send(path, { signal }));
}

export async function post<Path extends keyof Posts>(
  path: Path,
  request: Posts[Path]["request"],
  signal?: AbortSignal,
): Promise<Posts[Path]["answer"]> {
  const headers = { "content-type": "application/json" };
  return read(await send(path, { method: "POST", headers, body: JSON.stringify(request), signal }));
}

export async function put<Path extends keyof Puts>(path: Path, body: ArrayBuffer): Promise<Puts[Path]["answer"]> {
  return read(await send(path, { method: "PUT", body }));
}

/** `keepalive` lets the request outlive the tab. */
export async function remove(path: keyof Deletes): Promise<void> {
  await send(path, { method: "DELETE", keepalive: true });
}

/** Work of which only the newest matters: starting it again cancels the one before. */
export class Latest {
  private controller = new AbortController();

  /** `failed` hears of errors, but not of cancellation. */
  run(work: (signal: AbortSignal) => Promise<void>, failed: (message: string) => void): void {
    this.cancel();
    const { signal } = this.controller;
    work(signal).catch((cause: unknown) => {
      if (!signal.aborted) failed(messageOf(cause));
    });
  }

  cancel(): void {
    this.controller.abort();
    this.controller = new AbortController();
  }
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}
