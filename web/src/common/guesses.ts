// What a column's name says of it. Only whole words count: "Square feet" has no fee in it.

import type { Column, TableDescription } from "./routes";

const wordSet = (words: string) => new Set(words.split(" "));

/** As the last word. As the first, they count something: "number of rooms". */
const NAMING = wordSet("id ids uuid no nr num number code ref reference sku zip postcode phone isbn serial");
/** As the whole name. */
const NAMING_ALONE = wordSet("index key row flight order invoice ticket");
const PLACING = wordSet("lat latitude lon lng longitude month weekday");
const UNWELCOME = wordSet(
  "price cost fare fee rent deposit tax duration delay wait commute distance error loss latency risk mortality " +
    "pollution traffic crime noise weight time runtime minute stop mileage emission",
);
const WELCOME = wordSet(
  "area size feet sqft sqm room bedroom bed rating score star quality power speed capacity profit revenue " +
    "accuracy throughput saving saved discount reduction return",
);

/** `LivingCost_2024` has living, cost and 2024. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replaceAll("#", " no ");
  return spaced.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
}

/** Whether it names rows, and measures nothing. */
export function isIdentifier({ name, is_counter }: Column, rows: number): boolean {
  const words = wordsOf(name);
  const [first = "", last = ""] = [words[0], words.at(-1)];
  // A few rows may count up by chance.
  if ((is_counter && rows >= 20) || /^(unnamed.*|column.?\d*)$/i.test(name)) return true;
  return NAMING.has(last) || first === "id" || (words.length === 1 && NAMING_ALONE.has(first));
}

/** The columns of numbers that could be goals. */
export function measuresOf({ columns, rows }: TableDescription): Column[] {
  const isPlace = ({ name }: Column) => wordsOf(name).every((word) => PLACING.has(word));
  return columns.filter(
    (column) =>
      column.goal.scale === "numbers" &&
      (column.kind === "text" || column.min !== column.max) &&
      column.missing <= rows / 2 &&
      !isIdentifier(column, rows) &&
      !isPlace(column),
  );
}

/** Whether more is better, if the name tells. In "price per room" the first word does, and in "room price" the last. */
export function isMoreBetter(name: string): boolean | undefined {
  const words = wordsOf(name);
  const end = words.findIndex((word, at) => at > 0 && ["per", "of", "to", "in"].includes(word));
  const leaning = (word: string) => {
    const forms = [word, word.replace(/e?s$/, ""), word.replace(/s$/, "")];
    if (forms.some((form) => UNWELCOME.has(form))) return [false];
    return forms.some((form) => WELCOME.has(form)) ? [true] : [];
  };
  return (end > 0 ? words.slice(0, end) : words).flatMap(leaning).at(-1) ?? words.flatMap(leaning).at(-1);
}
