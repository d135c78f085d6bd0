// The server's routes. `make routes` writes this file from the Rust types in src/serve.

export interface Deletes {
  [path: `tables/${string}`]: { request: null, answer: null };
  [path: `query/runs/${string}`]: { request: null, answer: null };
}

export interface Gets {
  "tables": { request: null, answer: Listing };
  [path: `tables/${string}`]: { request: null, answer: TableDescription };
  "report": { request: null, answer: ReportFolder };
  "verdicts": { request: null, answer: Verdicts };
}

export interface Posts {
  "rows/locate": { request: LocateRequest, answer: Located };
  "lens/skyline": { request: LensRequest<NoDetails>, answer: SkylineAnswer };
  "lens/projection": { request: LensRequest<NoDetails>, answer: Projection };
  "lens/subspace": { request: LensRequest<Subspace>, answer: SomeRows };
  "lens/search": { request: LensRequest<Search>, answer: Matches };
  "lens/dominators": { request: LensRequest<OneRow>, answer: Dominators };
  "lens/why": { request: LensRequest<OneRow>, answer: Why };
  "lens/decisive": { request: LensRequest<OneRow>, answer: Decisive };
  "lens/cells": { request: LensRequest<SomeRows>, answer: Cells };
  "lens/groups": { request: LensRequest<NoDetails>, answer: Cells };
  "lens/compare": { request: LensRequest<SomeRows>, answer: Combinations };
  "lens/dominated": { request: LensRequest<DominatedBy>, answer: Dominated };
  "ranges/domain": { request: Subject, answer: DomainAnswer };
  "ranges/members": { request: MembersRequest, answer: Members };
  "ranges/cut": { request: CutRequest, answer: CutAnswer };
  "ranges/groups": { request: GroupsRequest, answer: GroupCuts };
  "ranges/row": { request: RowRequest, answer: RowAnswer };
  "query/runs": { request: Start, answer: Started };
  [path: `query/runs/${string}`]: { request: Slice, answer: Snapshot };
}

export interface Puts {
  [path: `tables/${string}`]: { request: null, answer: TableEntry };
}

export type AbsentRow = {
/**
 * Why, to follow its name.
 */
absence: string, row: RowNumber, id: string,
/**
 * A hash of all its values, by which it can be found in an edited table.
 */
key: string,
/**
 * Whether there is a label column, in which no other row has its label.
 */
unique_id: boolean, };

export type AsGoal = { "scale": "numbers",
/**
 * Such as `minutes`, `%` or a currency, if the cells say so.
 */
unit: string | null, } | { "scale": "times" } | { "scale": "calendar" } | { "scale": "levels", levels: Array<string>, } | { "scale": "categories" } | { "scale": "none", reason: string,
/**
 * Whether it looks like numbers, so that a user would miss it among the goals.
 */
doubtful: boolean, };

/**
 * Its lists run in the order of the points.
 */
export type AttributeAnswer = { name: string, maximise: boolean, distribution: Histogram, values: Array<number>,
/**
 * As the file has them.
 */
written: Array<string>,
/**
 * In standard deviations over the points, where more is better.
 */
standard: Array<number>, ranks: Array<number>, };

export type BriefRange = { first: string, last: string,
/**
 * With bins, the least value that is past the last.
 */
until: string | null, values: number, rank: number, interestingness: number, };

/**
 * Whole rows as the file has them, for export.
 */
export type Cells = { columns: Array<string>, cells: Array<Array<string>>, };

/**
 * With its other values unchanged, a row is in the skyline while it is better than the limit.
 */
export type Change = { attribute: string,
/**
 * Its own cell, as the file has it.
 */
now: string,
/**
 * Null if no value would get it beaten.
 */
limit: Limit | null, };

export type Claim = { claim: string,
/**
 * Whether it is a target of ours, and no paper's claim.
 */
ours: boolean,
/**
 * `reproduced`, `differs`, `undecided`, `met`, `missed` or `not-run`.
 */
standing: string, paper: string, measured: string | null, test: string, why: string | null, };

export type Column = { name: string, missing: number,
/**
 * Its first cell that has a value, as the file spells it.
 */
example: string | null,
/**
 * Whether it counts up by one from each row to the next.
 */
is_counter: boolean, goal: AsGoal, } & ({ "kind": "number", min: number | null, max: number | null, } | { "kind": "time", min: string | null, max: string | null, } | { "kind": "text", distinct: number,
/**
 * The most frequent, from the first.
 */
words: Array<WordCount>,
/**
 * The categories, lowest first, if the file gives them an order.
 */
order: Array<string> | null, });

export type Combination = { members: Array<CombinationMember>,
/**
 * How many rows at least one member dominates.
 */
any: number,
/**
 * How many they all do.
 */
shared: number, };

export type CombinationMember = { row: RowNumber,
/**
 * How many rows it dominates.
 */
score: number,
/**
 * How many of those no other member does.
 */
exclusive: number, };

/**
 * One for every two or more of the compared rows.
 */
export type Combinations = { combinations: Array<Combination>, };

export type CutAnswer = { ranges: Array<DataRange>, loss: number,
/**
 * Null if no value covers any area.
 */
distortion: number | null,
/**
 * The number of ranges after which more gain little.
 */
knee: number,
/**
 * The least loss of 1, 2, 3 and so on ranges.
 */
losses: Array<number>,
/**
 * The work that this request took.
 */
merges: number, };

export type CutRequest = { subject: Subject, window?: [number, number], b: number, };

export type DataRange = {
/**
 * Positions in the domain. `end` is the one after the last.
 */
start: number, end: number, rank: number, interestingness: number, loss: number, skyline: Array<TracedPoint>,
/**
 * For each of those points, how many of the range's values have a row at least as good.
 */
available: Array<number>, };

/**
 * As `skywander inspect` gives it.
 */
export type Decision = { column: string | null, outcome: string, setting: string | null, doubtful: boolean, };

export type Decisive = {
/**
 * Each as the names of its attributes.
 */
subspaces: Array<Array<string>>, };

export type DomainAnswer = { rows: number, skipped_rows: number,
/**
 * As text, since JavaScript would round long integers.
 */
values: Array<string>,
/**
 * With bins, the least value that is past each.
 */
ends: Array<string> | null,
/**
 * Of each value's skyline.
 */
areas: Array<number>, reference: [number, number],
/**
 * The key of the group that this is about.
 */
group: Array<string>, warnings: Array<string>, };

export type Dominated = {
/**
 * Before the limit.
 */
count: number, rows: Array<Row>,
/**
 * By attribute: those rows' cells, as the file has them.
 */
written: { [key in string]: Array<string> }, };

export type DominatedBy = { row: RowNumber,
/**
 * Leaves out what any of these dominates too.
 */
rivals: Array<RowNumber>,
/**
 * The most rows to send. They are evenly spaced.
 */
limit?: number, };

/**
 * A row, and the skyline's points that dominate it.
 */
export type Dominators = { found: Row, dominators: Array<RowNumber>, };

export type Experiment = { id: string, title: string, caption: string, claims: Array<Claim>, warnings: Array<string>, };

export type Found = {
/**
 * From 1.
 */
row: number,
/**
 * Whether it has other values than it had.
 */
edited: boolean, };

export type Group = { key: Array<string | number | null>, walks: number, hits: number, weight: number, exact: boolean, may_leave: boolean,
/**
 * The first and the last rank that it may have under ORDER BY, if that hangs on estimates.
 */
ranks: [number, number] | null, aggregates: Array<Interval>,
/**
 * This and `labels` are the key as text, since JavaScript would round long integers.
 */
id: string, labels: Array<string>, };

export type GroupCut = { key: Array<string>, rows: number, ranges: Array<BriefRange>, };

export type GroupCuts = { groups: Array<GroupCut>, };

export type GroupSummary = { key: Array<string>, rows: number,
/**
 * How many of them are in its skyline.
 */
skyline: number, };

export type GroupsRequest = { subject: Subject, b: number, };

/**
 * Of all rows that take part, in bins of equal width.
 */
export type Histogram = { least: number, most: number, counts: Array<number>, };

export type Interval = { estimate: number | null, low: number | null, high: number | null, relative_error: number | null,
/**
 * Whether it is the true value, which it can be before its group is exact.
 */
known: boolean,
/**
 * The value, if it is text, a date or a long integer.
 */
text: string | null, };

export type LensRequest<Details> = { question: Question, } & Details;

export type Limit = {
/**
 * The label of the row that sets it.
 */
rival: string,
/**
 * That row's cell, as the file has it.
 */
value: string,
/**
 * How far off it is. Dates count in minutes, and categories in levels.
 */
distance: number,
/**
 * False if nothing is better, as with the top category.
 */
can_be_passed: boolean, };

export type Listing = { tables: Array<TableEntry>,
/**
 * In bytes.
 */
upload_limit: number,
/**
 * The most that all uploads may take together, in bytes.
 */
upload_memory: number, };

export type LocateRequest = { table: string, hash?: string,
/**
 * The label column.
 */
id?: string, rows: Array<RowMark>, };

export type Located = {
/**
 * One for each row. Null if it is gone, or if another could be it.
 */
rows: Array<Found | null>, };

export type Matches = { matches: Array<Row>,
/**
 * The rows that have such a label, and take no part.
 */
absent: Array<AbsentRow>, };

export type Member = { position: number, skyline: Array<TracedPoint>, };

export type Members = {
/**
 * Above 1, only every so many values' skylines are sent.
 */
step: number,
/**
 * For each goal, the least and the greatest value that is within the reference.
 */
extent: [[number, number], [number, number]], members: Array<Member>, };

export type MembersRequest = { subject: Subject,
/**
 * The first position, and the one after the last.
 */
window?: [number, number], };

export type NoDetails = object;

export type OneRow = { row: RowNumber, };

export type Origin = "file" | "shipped" | "upload";

export type PaperScore = { paper: string, reproduced: number, differs: number, undecided: number, not_run: number, };

/**
 * Where in the SQL a mistake is. Both count from 1.
 */
export type Place = { line: number, column: number, };

/**
 * A question that the experiments ask of a shipped table.
 */
export type Preset = { description: string, file: string | null, tables: { [key in string]: string }, id: string | null, show: string | null, by: string | null, min: Array<string>, max: Array<string>, where: string | null, split: Array<string>, date_format: string | null, };

export type Projection = { positions: Array<[number, number]>, };

export type Question = { table: string,
/**
 * With this, a table that has changed is refused.
 */
hash?: string, min: Array<string>, max: Array<string>,
/**
 * The levels of text columns, lowest first.
 */
orders: { [key in string]: Array<string> }, id?: string,
/**
 * Whether labels that are numbers or dates are spelt as in the file.
 */
written_ids: boolean, where?: string, show?: string, excluded: Array<RowNumber>,
/**
 * Each combination of these columns' values has a skyline of its own.
 */
group_by: Array<string>,
/**
 * The values of the group to answer for, as text. By default it is the first.
 */
group?: Array<string>,
/**
 * How many layers the points are from. By default they are the skyline alone.
 */
layers?: number,
/**
 * By goal: a difference that does not matter.
 */
tolerances: { [key in string]: string },
/**
 * How many points to pick.
 */
pick?: number, };

/**
 * The body of every answer that is no success.
 */
export type Refusal = { error: string,
/**
 * Only for a query that cannot start, and null if no one place is to blame.
 */
place?: Place | null, };

export type ReportFolder = { folder: string,
/**
 * Each is served under `/report/`.
 */
files: Array<string>, };

export type ResultColumns = { key: Array<string>, aggregates: Array<string>,
/**
 * Where each of the `aggregates` stands in the SELECT list, from 1.
 */
positions: Array<number>, };

/**
 * Any row that takes part, in the skyline or not.
 */
export type Row = {
/**
 * Whether it is in that of its own group.
 */
skyline: boolean,
/**
 * Its values in the columns to group by.
 */
group: Array<string>,
/**
 * By attribute, in the order of the attributes.
 */
values: { [key in string]: number }, row: RowNumber, id: string,
/**
 * A hash of all its values, by which it can be found in an edited table.
 */
key: string,
/**
 * Whether there is a label column, in which no other row has its label.
 */
unique_id: boolean, };

/**
 * It leaves out a column that cannot be read.
 */
export type RowAnswer = { file: string, columns: Array<string>, cells: Array<string>,
/**
 * The same, as the file spells them.
 */
written: Array<string>, };

/**
 * What was known of a row. A link of an earlier release has only its number and its label.
 */
export type RowMark = { row: number, id: string, key?: string, unique_id?: boolean, };

/**
 * What a row of the table goes by.
 */
export type RowName = { row: RowNumber, id: string,
/**
 * A hash of all its values, by which it can be found in an edited table.
 */
key: string,
/**
 * Whether there is a label column, in which no other row has its label.
 */
unique_id: boolean, };

/**
 * Counts from 1 in JSON, and from 0 in Rust.
 */
export type RowNumber = number;

export type RowRequest = { table: string,
/**
 * With this, a table that has changed is refused.
 */
hash: string | null,
/**
 * From 1.
 */
row: number, };

export type Search = { text: string, };

export type Seconds = { load: number, index: number, sample: number, };

export type Selection = { candidates: number, settled: boolean,
/**
 * The labels of the groups that are left out, but may belong in the result.
 */
may_enter: Array<string>, };

export type SkylineAnswer = {
/**
 * How many of the group's take part.
 */
rows: number, warnings: Array<string>, points: Array<SkylinePoint>, attributes: Array<AttributeAnswer>,
/**
 * By principal components, until the projection has settled.
 */
positions: Array<[number, number]>, excluded: Array<RowName>,
/**
 * Without columns to group by, there is one.
 */
groups: Array<GroupSummary>,
/**
 * Which of those this answer is about, from 0.
 */
group: number,
/**
 * How many rows the picks dominate together, if any were asked for.
 */
covered: number | null, };

export type SkylinePoint = {
/**
 * How many rows it dominates.
 */
score: number, shown: boolean,
/**
 * 1 for the skyline.
 */
layer: number,
/**
 * Whether it is shown, and the tolerances leave it.
 */
kept: boolean,
/**
 * When it was picked, from 1.
 */
pick: number | null,
/**
 * How many rows it dominates that no earlier pick does.
 */
adds: number | null, row: RowNumber, id: string,
/**
 * A hash of all its values, by which it can be found in an edited table.
 */
key: string,
/**
 * Whether there is a label column, in which no other row has its label.
 */
unique_id: boolean, };

/**
 * How far to go, and all that steers the run. Only `exact` outlasts the slice.
 */
export type Slice = { walks: number | null, seconds: number, error: number, confidence: number,
/**
 * By group id.
 */
weights: { [key in string]: number },
/**
 * The weight of every group that `weights` leaves out.
 */
others: number, exact: boolean, };

export type Snapshot = { algorithm: string, walks: number, rows_read: number,
/**
 * Null while it runs.
 */
stopped: Stop | null,
/**
 * Whether the join is known to have no rows.
 */
empty: boolean,
/**
 * Combinations of keys that no walk has met, but that may have a few rows.
 */
unmet_groups: number,
/**
 * Whether walks start from a part of the key, so that groups with that part share them.
 */
shared_walks: boolean,
/**
 * Why no walks are made, though the algorithm is a sampler.
 */
exact_because: string | null, seconds: Seconds, columns: ResultColumns,
/**
 * Whether the query has ORDER BY.
 */
ordered: boolean,
/**
 * Null unless the query may leave groups out.
 */
selection: Selection | null,
/**
 * In the order of ORDER BY and then by key, with NULL last.
 */
groups: Array<Group>, };

export type SomeRows = { rows: Array<RowNumber>, };

export type Start = { sql: string, algorithm?: string, };

export type Started = {
/**
 * Its id.
 */
run: string, high_weight: number, warnings: Array<string>, snapshot: Snapshot, };

export type Stop = "error" | "walks" | "seconds" | "interrupted" | "exact";

export type Subject = { table: string,
/**
 * Tables whose rows join those of `table`.
 */
added: Array<string>,
/**
 * By name. A table that has another hash is refused.
 */
hashes: { [key in string]: string },
/**
 * Whether the added rows count towards the default reference, as if all were in one file.
 */
joint_reference: boolean, by: string, every: string | null, goals: [SubjectGoal, SubjectGoal], where: string | null,
/**
 * Each combination of these columns' values has ranges of its own.
 */
group_by: Array<string>,
/**
 * The values of the group to answer for, as text. By default it is the first.
 */
group: Array<string> | null, };

export type SubjectGoal = { column: string, maximise: boolean, reference: number | null, };

export type Subspace = { attributes: Array<string>, };

export type TableDescription = { rows: number, columns: Array<Column>,
/**
 * Why each other column is left out.
 */
unreadable: Array<string>, decisions: Array<Decision>, name: string, file: string, origin: Origin,
/**
 * Changes whenever its names or values do. The list leaves it out for a shipped table, which
 * never changes.
 */
hash: string | null,
/**
 * Why it is as it was, though its file has changed.
 */
trouble: string | null,
/**
 * Only a shipped table has this, or presets.
 */
credit: string | null, presets: Array<Preset>, };

export type TableEntry = { name: string, file: string, origin: Origin,
/**
 * Changes whenever its names or values do. The list leaves it out for a shipped table, which
 * never changes.
 */
hash: string | null,
/**
 * Why it is as it was, though its file has changed.
 */
trouble: string | null,
/**
 * Only a shipped table has this, or presets.
 */
credit: string | null, presets: Array<Preset>, };

/**
 * `[x, y, position, table, row]`, in the user's units, with the first row that has the point.
 * `table` is 0 for the subject's own, and counts on through the added ones. It is a list because
 * an answer has thousands.
 */
export type TracedPoint = [number, number, number, number, number];

/**
 * Its lists are empty if the folder has no results.
 */
export type Verdicts = { papers: Array<PaperScore>,
/**
 * The score of the claims that no paper makes, in words.
 */
targets: string | null,
/**
 * Why the scores may mislead.
 */
caveats: Array<string>, experiments: Array<Experiment>, };

export type Why = {
/**
 * Why it takes no part, to follow its name. Then `found` is null, and the lists are empty.
 */
absence: string | null, found: Row | null,
/**
 * The points of its own group's skyline that dominate it.
 */
dominators: Array<RowNumber>,
/**
 * One for each attribute.
 */
changes: Array<Change>, row: RowNumber, id: string,
/**
 * A hash of all its values, by which it can be found in an edited table.
 */
key: string,
/**
 * Whether there is a label column, in which no other row has its label.
 */
unique_id: boolean, };

export type WordCount = { word: string, count: number, };

export const ALGORITHMS = {
  "auto": "auto: the fewest walks",
  "swj": "swj: Selective Wander Join",
  "wj": "wj: Wander Join",
  "wj-textbook": "wj-textbook: as first published",
  "preprune": "preprune: filters first",
  "exact": "exact: no sampling",
};
