// The URL names rows by number. Their marks go with them, so that a link outlives an edit of the file.

import { post } from "../common/api";
import type { Located, RowMark, RowName, TableDescription } from "../common/routes";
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

type Place = Located["rows"][number] | undefined;
type Lost = State["lost"][number];

function asSought([row, id, key, unique_id]: Mark): RowMark {
  return { row, id, key, unique_id };
}

function nameOf(label: string, row: number, id: string): string {
  return label ? `\`${id}\`` : `row ${row}`;
}

/** The rows that are named now, at their new `places`. Those that have none are put aside. */
function moved(state: State, places: Map<number, Place>): State {
  const now = (row: number | null): number[] => {
    if (row === null) return [];
    const place = places.has(row) ? places.get(row)?.row : row;
    return place === undefined ? [] : [place];
  };
  const putAside = (role: Lost[0], rows: number[]) =>
    state.marks
      .filter(([row]) => rows.includes(row) && now(row).length === 0)
      .map((mark): Lost => [role, state.label, mark]);
  const excludedRows = state.excluded.map(([row]) => row);
  return {
    ...state,
    marks: state.marks.flatMap(([row, ...rest]) => now(row).map((place): Mark => [place, ...rest])),
    lost: [...putAside("excluded", excludedRows), ...putAside("compared", state.compared)],
    excluded: state.excluded.flatMap(([row, id]) => now(row).map((place): [number, string] => [place, id])),
    compared: state.compared.flatMap(now),
    expanded: state.expanded.flatMap(now),
    focus: now(state.focus)[0] ?? null,
    found: now(state.found)[0] ?? null,
  };
}

/** With a row that was lost earlier: in its old role if it has a place again, and else still aside. */
function withLost(state: State, lost: Lost, place: Place): State {
  if (!place) return { ...state, lost: [...state.lost, lost] };
  const [role, , [, id, key, isUnique]] = lost;
  const marks: Mark[] = [...state.marks, [place.row, id, key, isUnique]];
  return role === "excluded"
    ? { ...state, marks, excluded: [...state.excluded, [place.row, id]] }
    : { ...state, marks, compared: [...state.compared, place.row] };
}

/** The state's rows as `table` numbers them, and a note on each one that has changed, gone or returned. */
export async function relocated(
  state: State,
  table: TableDescription,
  signal: AbortSignal,
): Promise<{ change: Partial<State>; notes: string[] }> {
  const hash = table.hash ?? "";
  // A link without marks has the labels of its excluded rows.
  const unmarked = state.excluded.filter(([row]) => !state.marks.some(([other]) => other === row));
  const named: RowMark[] = [...state.marks.map(asSought), ...unmarked.map(([row, id]) => ({ row, id }))];
  // A label from another column says nothing.
  const lost = state.lost.map(([, label, mark]) => ({
    ...asSought(mark),
    unique_id: mark[3] && label === state.label,
  }));
  if (named.length + lost.length === 0) return { change: { hash }, notes: [] };
  const request = { table: table.name, hash, id: state.label || undefined, rows: [...named, ...lost] };
  const { rows } = await post("rows/locate", request, signal);
  const places = new Map(named.map(({ row }, at) => [row, rows[at]]));
  const placeOfLost = (at: number) => rows[named.length + at];
  const next = state.lost.reduce((soFar, it, at) => withLost(soFar, it, placeOfLost(at)), moved(state, places));

  const note = ({ row, id, unique_id }: RowMark) => {
    const role = state.excluded.some(([other]) => other === row) ? "excluded" : "selected";
    const [name, found] = [nameOf(state.label, row, id), places.get(row)];
    if (found) return found.edited ? `${name} has other values in ${table.file}, and is still ${role}` : [];
    const why = unique_id ? "that row cannot be found in it" : "no row has its values, and its label cannot tell";
    return `${name} is no longer ${role}: ${table.file} has changed, and ${why}`;
  };
  const returns = state.lost.flatMap(([role, label, [row, id]], at) =>
    placeOfLost(at) ? `${nameOf(label, row, id)} is back in ${table.file}, and is ${role} again` : [],
  );
  const { marks, excluded, compared, expanded, focus, found } = next;
  const change = { hash, marks, lost: next.lost, excluded, compared, expanded, focus, found };
  return { change, notes: [...named.flatMap(note), ...returns] };
}
