// The URL names rows by number. Their marks go with them, so that a link outlives an edit of the file.

import { post } from "../common/api";
import type { RowName, TableDescription } from "../common/routes";
import { pathOf } from "../common/tables";
import { url, type State } from "./state";

type Mark = State["marks"][number];

/** The rows that the server has told of, under one hash and one label column. */
let known = { hash: "", label: "", rows: new Map<number, Mark>() };

/** `question` is the one that the server was answering. */
export function remember(question: { hash?: string; id?: string }, rows: RowName[]): void {
  const { hash = "", id: label = "" } = question;
  if (known.hash !== hash || known.label !== label) known = { hash, label, rows: new Map() };
  for (const { row, id, key } of rows) known.rows.set(row, [row, id, key]);
}

function namedRows({ excluded, compared, expanded, focus, found }: State): number[] {
  const rows = [...excluded.map(([row]) => row), ...compared, ...expanded, focus, found];
  return [...new Set(rows)].filter((row) => row !== null);
}

url.complete = (state) => {
  const fresh = state.hash === known.hash && state.label === known.label ? known.rows : undefined;
  const older = new Map(state.marks.map((mark) => [mark[0], mark]));
  const marks = namedRows(state).flatMap((row) => [fresh?.get(row) ?? older.get(row)].filter((mark) => !!mark));
  return { ...state, marks, excluded: state.excluded.map(([row, id]) => [row, fresh?.get(row)?.[1] ?? id]) };
};

/** The state's rows as `table` numbers them, and a note on each one that it no longer has. */
export async function relocated(
  state: State,
  table: TableDescription,
  signal: AbortSignal,
): Promise<{ change: Partial<State>; notes: string[] }> {
  const hash = table.hash ?? "";
  // A link without marks has the labels of its excluded rows.
  const unmarked = state.excluded.filter(([row]) => !state.marks.some(([other]) => other === row));
  const sought = [
    ...state.marks.map(([row, id, key]) => ({ row, id, key: key || undefined })),
    ...unmarked.map(([row, id]) => ({ row, id, key: undefined })),
  ];
  if (sought.length === 0) return { change: { hash }, notes: [] };
  const { rows } = await post(pathOf(table.name), { hash, id: state.label || undefined, rows: sought }, signal);
  const places = new Map(sought.map(({ row }, at) => [row, rows[at] ?? null]));
  const moved = (row: number | null): number[] =>
    [row !== null && places.has(row) ? places.get(row) : row].filter((it) => typeof it === "number");
  const change: Partial<State> = {
    hash,
    marks: sought.flatMap(({ row, id, key }) => moved(row).map((now): Mark => [now, id, key ?? ""])),
    excluded: state.excluded.flatMap(([row, id]) => moved(row).map((now): [number, string] => [now, id])),
    compared: state.compared.flatMap(moved),
    expanded: state.expanded.flatMap(moved),
    focus: moved(state.focus)[0] ?? null,
    found: moved(state.found)[0] ?? null,
  };
  const note = ({ row, id }: (typeof sought)[number]) => {
    const role = state.excluded.some(([other]) => other === row) ? "excluded" : "selected";
    const name = state.label ? `\`${id}\`` : `row ${row}`;
    return `${name} is no longer ${role}: ${table.file} has changed, and no one row of it is that row now`;
  };
  return { change, notes: sought.filter(({ row }) => places.get(row) === null).map(note) };
}
