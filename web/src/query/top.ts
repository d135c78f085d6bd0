// The menu that asks for a top list. It writes ORDER BY and LIMIT into the query, so that walks go to the list's border.

import { element, listen } from "../common/dom";
import type { Progress } from "./progress";
import { url } from "./state";

const SIZES = [5, 10, 20];
const OWN = "own";
/** Strings, quoted names and comments, which may hold anything, and then what tells where a clause starts. */
const TOKENS =
  /'[^']*'|"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\/|[();]|\b(?:order\s+by|(?:limit|offset)\s+(?:\d+|all)|fetch\s+(?:first|next))\b/gi;

/** The query before its own ORDER BY and LIMIT, and those. */
function split(sql: string): [body: string, tail: string] {
  let depth = 0;
  for (const { 0: token, index } of sql.matchAll(TOKENS)) {
    depth += Number(token === "(") - Number(token === ")");
    if (depth === 0 && /^[;olf]/i.test(token)) return [sql.slice(0, index).trimEnd(), sql.slice(index)];
  }
  return [sql.trimEnd(), ""];
}

export function topChoice({ snapshot: { columns }, aggregate }: Progress): HTMLElement | false {
  const position = columns.positions[aggregate];
  if (position === undefined || columns.key.length === 0) return false;
  const [body, tail] = split(url.now.sql);
  const clause = (order: string, size: number) => `ORDER BY ${position} ${order} LIMIT ${size}`;
  const choices = new Map<string, string>([
    ["", "All groups"],
    ...SIZES.map((size) => [clause("DESC", size), `The ${size} highest`] as const),
    ...SIZES.map((size) => [clause("ASC", size), `The ${size} lowest`] as const),
  ]);
  const written = tail.replace(/[\s;]+$/, "");
  if (!choices.has(written)) choices.set(OWN, "As the query says");
  const options = [...choices].map(([value, label]) => element("option", { value }, label));
  const isEdited = url.now.draft !== null;
  const title = isEdited ? "Run the edited query first" : "Writes ORDER BY and LIMIT into the query";
  const select = element(
    "select",
    { "aria-label": "Top list", title, disabled: isEdited, "data-key": "top" },
    ...options,
  );
  select.value = choices.has(written) ? written : OWN;
  return listen(select, { change: () => url.set({ sql: `${body}\n${select.value}`.trimEnd(), sort: "key" }) });
}
