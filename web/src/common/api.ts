// Calls to the server. Each failure is an Error whose message says what to do.

async function send(path: string, request: RequestInit): Promise<Response> {
  const response = await fetch(`/api/${path}`, request).catch((cause: unknown) => {
    request.signal?.throwIfAborted();
    throw new Error("The server does not answer. Start `skywander serve` again, then reload this page.", { cause });
  });
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(body.error ?? `The server answered with status ${response.status}.`, { cause: body });
}

export async function get<Answer>(path: string, signal?: AbortSignal): Promise<Answer> {
  return (await send(path, { signal })).json() as Promise<Answer>;
}

export async function post<Answer>(path: string, body: unknown, signal?: AbortSignal): Promise<Answer> {
  const headers = { "content-type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(body), signal })).json() as Promise<Answer>;
}

export async function put<Answer>(path: string, body: Blob): Promise<Answer> {
  return (await send(path, { method: "PUT", body })).json() as Promise<Answer>;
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
