// The URL names rows by number. Their marks go with them, so that a link outlives an edit of the file.

import { post } from "../common/api";
import type { RowMark, RowName, TableDescription } from "../common/routes";
import { url, type State } from "./state";

type Mark = State["marks"][number];

/** The rows that the server has told of, under one hash and one label column. */
let known = { hash: "", label: "", rows: new Map<number, Mark>() };

/** `question` is the one that the server was answering. */
export function remember(question: { hash?: string; id?: string }, rows: RowName[]): void {
  const { hash = "", id: label = "" } = question;
  if (known.hash !== hash || known.label !== label) known = { hash, label, rows: new Map() };
  for (const { row, id, key, unique_id } of rows) known.rows.set(row, [row, id, key, unique_id]);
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
  const sought: RowMark[] = [
    ...state.marks.map(([row, id, key, unique_id]) => ({ row, id, key, unique_id })),
    ...unmarked.map(([row, id]) => ({ row, id })),
  ];
  if (sought.length === 0) return { change: { hash }, notes: [] };
  const request = { table: table.name, hash, id: state.label || undefined, rows: sought };
  const { rows } = await post("rows/locate", request, signal);
  const places = new Map(sought.map(({ row }, at) => [row, rows[at]]));
  const moved = (row: number | null): number[] => {
    if (row === null) return [];
    const now = places.has(row) ? places.get(row)?.row : row;
    return now === undefined ? [] : [now];
  };
  const change: Partial<State> = {
    hash,
    marks: state.marks.flatMap(([row, ...rest]) => moved(row).map((now): Mark => [now, ...rest])),
    excluded: state.excluded.flatMap(([row, id]) => moved(row).map((now): [number, string] => [now, id])),
    compared: state.compared.flatMap(moved),
    expanded: state.expanded.flatMap(moved),
    focus: moved(state.focus)[0] ?? null,
    found: moved(state.found)[0] ?? null,
  };
  const note = ({ row, id }: RowMark) => {
    const role = state.excluded.some(([other]) => other === row) ? "excluded" : "selected";
    const [name, found] = [state.label ? `\`${id}\`` : `row ${row}`, places.get(row)];
    if (found) return found.edited ? `${name} has other values now, and is still ${role}` : [];
    return `${name} is no longer ${role}: ${table.file} has changed, and that row cannot be found in it`;
  };
  return { change, notes: sought.flatMap(note) };
}
