// Queries to start from.

import { least } from "d3";
import { measuresOf } from "../common/guesses";
import type { TableDescription, TableEntry } from "../common/routes";
import { url, type State } from "./state";

export type Example = Pick<State, "sql"> & Partial<State>;

/** Words that SQL would not take for a column's name. */
const KEYWORDS = /^(all|and|as|by|case|end|from|group|in|is|join|not|null|on|or|order|select|table|to|user|where)$/i;

export function quoted(name: string): string {
  return /^[a-z_]\w*$/i.test(name) && !KEYWORDS.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The whole state for an example. Only the target stays as the user set it. */
export function stateOf(example: Example): State {
  return { ...url.initial, error: url.now.error, confidence: url.now.confidence, ...example };
}

/** They are throttled, since they would be over before anyone could steer them. */
export function shippedExamples(tables: TableEntry[]): Record<string, Example> {
  // A user's own file of the same name comes first, and then these get a number.
  const [flights = "flights", planes = "planes"] = ["flights.csv.gz", "planes.csv.gz"].map(
    (wanted) => tables.find(({ file, origin }) => file === wanted && origin === "shipped")?.name,
  );
  const [byFlight, byPlane] = [`${flights} JOIN ${planes}`, `${planes} JOIN ${flights}`];
  const grouped = (key: string, aggregates: string, join: string, where = "") => ({
    sql: `SELECT ${key}, ${aggregates}\nFROM ${join} USING (tailnum)\n${where && `WHERE ${where}\n`}GROUP BY ${key}`,
    algorithm: "swj",
    rate: 2000,
  });
  return {
    "Flights by engine type": { ...grouped("engine", "COUNT(*)", byPlane), scale: "log" },
    "Seats and miles by airline": grouped("carrier", "SUM(seats), AVG(distance)", byFlight),
    "A selective filter": {
      ...grouped("origin", "COUNT(*)", byFlight, "seats > 200 AND distance > 1000"),
      rate: 20_000,
    },
    "The five busiest destinations": {
      sql: `SELECT dest, SUM(seats) AS seats_flown\nFROM ${byFlight} USING (tailnum)\nGROUP BY dest\nORDER BY seats_flown DESC\nLIMIT 5`,
      algorithm: "swj",
      rate: 20_000,
    },
    "Seats on each of 365 days": { ...grouped("date", "SUM(seats)", byFlight), rate: 20_000 },
  };
}

/** The mean of a number, by the text column with the fewest words. */
export function exampleOn(table: TableDescription): Example {
  const { name, columns } = table;
  const texts = columns.filter((column) => column.kind === "text").filter(({ distinct }) => distinct > 1);
  const key = least(
    texts.filter(({ distinct }) => distinct <= 1000),
    ({ distinct }) => distinct,
  );
  const number = measuresOf(table).at(-1);
  const selected = [key && quoted(key.name), number && `AVG(${quoted(number.name)})`, "COUNT(*)"].filter(Boolean);
  return { sql: `SELECT ${selected.join(", ")}\nFROM ${quoted(name)}${key ? `\nGROUP BY ${quoted(key.name)}` : ""}` };
}
