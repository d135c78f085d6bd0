// A page's state, kept in its URL so that reload, Back and sharing a link work.

import { is, type GenericSchema } from "valibot";

export interface Field<Value> {
  schema: GenericSchema<Value>;
  initial: Value;
}

/** A field that is missing from the URL, or does not fit `schema`, has its initial value. */
export function field<Value>(schema: GenericSchema<Value>, initial: NoInfer<Value>): Field<Value> {
  return { schema, initial };
}

/** A longer state goes after a `#`, which the browser does not send: servers refuse long addresses. */
const LONGEST_QUERY = 4000;
/** Browsers refuse longer ones still. Such a state is kept in the history alone. */
const LONGEST_FRAGMENT = 500_000;

function stored(): string {
  return typeof history.state === "string" ? history.state : location.search || location.hash.slice(1);
}

function store(text: string, method: "pushState" | "replaceState"): void {
  const mark = text.length > LONGEST_QUERY ? "#" : "?";
  const fits = text.length <= LONGEST_FRAGMENT;
  history[method](fits ? null : text, "", location.pathname + (fits && text ? mark + text : ""));
}

type Fields<State> = { [Name in keyof State]: Field<State[Name]> };

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function parse<Value>(text: string | null, { schema, initial }: Field<Value>): Value {
  if (text === null) return initial;
  try {
    const value: unknown = typeof initial === "string" ? text : JSON.parse(text);
    return is(schema, value) ? value : initial;
  } catch {
    return initial;
  }
}

export class UrlState<State extends object> {
  /** What each field is when the URL does not name it. */
  readonly initial: State;
  now: Readonly<State>;
  /** Fills in the fields that follow from the others, at every change. */
  complete = (state: State): State => state;
  private readonly names: (keyof State & string)[];
  private readonly listeners: ((changed: ReadonlySet<keyof State>) => void)[] = [];

  constructor(private readonly fields: Fields<State>) {
    this.names = Object.keys(fields) as (keyof State & string)[];
    this.initial = this.read("");
    this.now = this.read(stored());
    addEventListener("popstate", () => this.adopt(this.read(stored())));
  }

  /** `push` makes a step for Back. `replace` is for what the page fills in. `draft` leaves the URL, during a drag. */
  set(change: Partial<State>, mode: "push" | "replace" | "draft" = "push"): void {
    const next = this.complete({ ...this.now, ...change });
    if (mode !== "draft" && !same(next, this.read(stored()))) {
      store(this.write(next), mode === "push" ? "pushState" : "replaceState");
    }
    this.adopt(next);
  }

  onChange(listener: (changed: ReadonlySet<keyof State>) => void): void {
    this.listeners.push(listener);
  }

  private adopt(next: State): void {
    const changed = new Set(this.names.filter((name) => !same(next[name], this.now[name])));
    this.now = next;
    if (changed.size > 0) for (const listener of this.listeners) listener(changed);
  }

  private read(search: string): State {
    const given = new URLSearchParams(search);
    return Object.fromEntries(this.names.map((name) => [name, parse(given.get(name), this.fields[name])])) as State;
  }

  private write(state: State): string {
    const query = new URLSearchParams();
    for (const name of this.names.filter((name) => !same(state[name], this.initial[name]))) {
      query.set(name, typeof this.initial[name] === "string" ? String(state[name]) : JSON.stringify(state[name]));
    }
    return query.toString();
  }
}
