// Calls to the server. Each failure is an Error whose message says what to do.

async function send(path: string, request: RequestInit): Promise<Response> {
  const response = await fetch(`/api/${path}`, request).catch((cause: unknown) => {
    request.signal?.throwIfAborted();
    throw new Error("The server does not answer. Start `skywander serve` again, then reload this page.", { cause });
  });
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(body.error ?? `The server answered with status ${response.status}.`);
}

function asking(body: unknown, signal?: AbortSignal): RequestInit {
  return { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body), signal };
}

export async function get<Answer>(path: string, signal?: AbortSignal): Promise<Answer> {
  return (await send(path, { signal })).json() as Promise<Answer>;
}

export async function post<Answer>(path: string, body: unknown, signal?: AbortSignal): Promise<Answer> {
  return (await send(path, asking(body, signal))).json() as Promise<Answer>;
}

export async function put<Answer>(path: string, body: Blob): Promise<Answer> {
  return (await send(path, { method: "PUT", body })).json() as Promise<Answer>;
}

/** The updates of a streaming route, as they come. Aborting `signal` stops the server's work. */
export async function* stream<Update>(path: string, body: unknown, signal: AbortSignal): AsyncGenerator<Update> {
  const reader = (await send(path, asking(body, signal))).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      signal.throwIfAborted();
      const update = JSON.parse(line) as Awaited<Update> & { error?: unknown };
      if (typeof update.error === "string") throw new Error(update.error);
      yield update;
    }
  }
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
