//! Seeded random queries over every construct, each in two spellings.
//!
//! Every table and derived table has the same columns, so any expression fits any of them. Numbers are
//! quarters, which floats hold exactly, so the engines agree on ties.

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const TABLES: usize = 3;

/// In a pattern, `#i`, `#x`, `#t`, `#d` and `#c` stand for an integer, a number, text, a date and a
/// condition, and `@` for a table. After `=>` comes SQLite's spelling, in which `$1` is the first
/// of those.
type Patterns = &'static [&'static str];

#[rustfmt::skip]
const INTEGERS: Patterns = &[
    "(#i + #i)", "(#i * 2 - #i)", "(#i % 3)", "MOD(#i, 2) => ($1 % 2)", "ABS(#i - 2)", "SIGN(#x)", "(- #i)",
    "COALESCE(#i, #i, 7)", "NULLIF(#i, #i)", "CASE WHEN #c THEN #i WHEN #c THEN 1 END", "IF(#c, #i, 2) => IIF($1, $2, 2)",
    "CASE #t WHEN 'ab' THEN #i WHEN 'b' THEN 5 ELSE 0 END", "LENGTH(#t)", "INSTR(#t, 'b')", "POSITION('a' IN #t) => INSTR($1, 'a')",
    "CAST(#x + 0.125 AS INTEGER) => CAST(ROUND($1 + 0.125) AS INTEGER)", "(#c)::INT => ($1)", "CAST(CAST(#i AS TEXT) AS INTEGER)",
    "GREATEST(#i, #i) => COALESCE(MAX($1, $2), $1, $2)", "LEAST(#i, 2) => COALESCE(MIN($1, 2), 2)",
    "YEAR(#d) => CAST(STRFTIME('%Y', $1) AS INTEGER)", "EXTRACT(MONTH FROM #d) => CAST(STRFTIME('%m', $1) AS INTEGER)",
    "DAYOFWEEK(#d) => CAST(STRFTIME('%w', $1) AS INTEGER)", "DATE_PART('doy', #d) => CAST(STRFTIME('%j', $1) AS INTEGER)",
    "WEEK(#d) => CAST(STRFTIME('%V', $1) AS INTEGER)", "QUARTER(#d) => ((CAST(STRFTIME('%m', $1) AS INTEGER) + 2) / 3)",
    "(#d - #d) => CAST(JULIANDAY($1) - JULIANDAY($2) AS INTEGER)",
    "DATE_DIFF('week', #d, #d) => (CAST(JULIANDAY($2) - JULIANDAY($1) AS INTEGER) / 7)",
    "DATE_DIFF('year', #d, #d) => (STRFTIME('%Y', $2) - STRFTIME('%Y', $1))",
];
#[rustfmt::skip]
const NUMBERS: Patterns = &[
    "(#x + #i)", "(#x * (1 - #i))", "(#x - #x)", "ABS(#x)", "ROUND(#x)", "(#i / 4) => ($1 / 4.0)", "COALESCE(#x, 0.5)", "NULLIF(#x, 0)",
    "CASE WHEN #c THEN #x ELSE #i END", "#i::DOUBLE => CAST($1 AS REAL)", "TRUNC(#x) => CAST($1 AS INTEGER)",
    "FLOOR(#x) => (CAST($1 AS INTEGER) - ($1 < CAST($1 AS INTEGER)))", "CEIL(#x) => (CAST($1 AS INTEGER) + ($1 > CAST($1 AS INTEGER)))",
];
#[rustfmt::skip]
const TEXTS: Patterns = &[
    "UPPER(#t)", "LOWER(#t)", "(#t || '-' || #t)", "CONCAT(#t, #i)", "SUBSTR(#t, 2)", "SUBSTRING(#t FROM 1 FOR 2) => SUBSTR($1, 1, 2)",
    "LEFT(#t, 1) => SUBSTR($1, 1, 1)", "RIGHT(#t, 2) => SUBSTR($1, -2)", "TRIM(#t)", "LTRIM(#t, 'a')", "REPLACE(#t, 'b', 'xy')",
    "COALESCE(#t, 'none')", "NULLIF(#t, 'b')", "CASE WHEN #c THEN #t ELSE 'other' END", "('n' || CAST(#i AS TEXT))",
    "STRFTIME(#d, '%Y/%m') => STRFTIME('%Y/%m', $1)",
];
#[rustfmt::skip]
const DATES: Patterns = &[
    "CAST(#d + INTERVAL '1' MONTH AS DATE) => DATE($1, '+1 month', 'floor')", "(#d - INTERVAL '1 year')::DATE => DATE($1, '-1 year', 'floor')",
    "(#d + INTERVAL 36 HOUR)::DATE => DATE($1, '+36 hours')", "(#d + 3) => DATE($1, '+3 days')",
    "DATE_TRUNC('month', #d)::DATE => DATE($1, 'start of month')", "DATE_TRUNC('week', #d)::DATE => DATE($1, '-6 days', 'weekday 1')",
    "COALESCE(#d, DATE '2024-02-29') => COALESCE($1, '2024-02-29')", "CASE WHEN #c THEN #d END",
];
#[rustfmt::skip]
const CONDITIONS: Patterns = &[
    "#i = #i", "#i < #i", "#x >= #i", "#i <> 1", "#x > 0.5", "#t = #t", "#t < 'b'", "#d <= #d", "#d >= '2024-01-31'",
    "#d < '2024-03-01'::TIMESTAMP => $1 < '2024-03-01'", "#i BETWEEN 1 AND #i", "#x NOT BETWEEN 0 AND 1", "#i IN (0, 2, #i)",
    "#i NOT IN (1, #i)", "#t IN ('ab', 'b', NULL)", "#t LIKE '%b%'", "#t NOT LIKE 'a_'", "#t ILIKE 'A%' => LOWER($1) LIKE 'a%'",
    "STARTS_WITH(#t, 'a') => INSTR($1, 'a') = 1", "#i IS NULL", "#t IS NOT NULL", "#i IS DISTINCT FROM #i", "(#c) IS NOT TRUE",
    "(#c) IS FALSE", "(#c OR #c)", "(#c AND #c)", "NOT (#c)", "@.flag", "COALESCE(@.flag, FALSE)", "@.flag = (#c)",
];
/// `?` is the subquery's table.
#[rustfmt::skip]
const SUBQUERIES: Patterns = &[
    "EXISTS (SELECT * FROM ? WHERE s.k = @.k)", "NOT EXISTS (SELECT 1 FROM ? WHERE s.w = @.w AND #c)",
    "EXISTS (SELECT 1 FROM ? WHERE s.k = @.k AND s.x > @.x)", "NOT EXISTS (SELECT 1 FROM ? WHERE @.w <> s.w)",
    "EXISTS (SELECT 1 FROM ? WHERE #c AND #c)", "@.k IN (SELECT #i FROM ?)", "@.k NOT IN (SELECT s.k FROM ? WHERE #c)",
    "@.w NOT IN (SELECT DISTINCT #t FROM ? WHERE s.id = @.id)", "(@.x IN (SELECT s.k FROM ? WHERE #c)) IS NULL",
];
/// `L` is an earlier table, and `R` the new one.
#[rustfmt::skip]
const JOINS: Patterns = &[
    "L.k = R.k", "L.k = R.k", "L.id = R.k", "R.id = L.id", "L.w = R.w", "L.x = R.k", "L.day = R.day", "L.k = R.k AND R.w = L.w",
    "L.k + 1 = R.id", "lower(L.w) = lower(R.w)", "((L.k = R.k AND #c) or (#c AND R.k = L.k))",
];
#[rustfmt::skip]
const AGGREGATES: Patterns = &[
    "COUNT(*)", "COUNT(#t)", "COUNT(#d)", "SUM(#i)", "SUM(#x)", "AVG(#x)", "COUNT(*) FILTER (WHERE #c)", "SUM(#x) FILTER (WHERE #c)",
    "SUM(#x) / NULLIF(SUM(#i), 0) => SUM($1) * 1.0 / NULLIF(SUM($2), 0)", "100 * COUNT(#i) - SUM(#x)", "COALESCE(SUM(#i), 0)",
    "ROUND(AVG(#i))", "CASE WHEN COUNT(*) > 2 THEN SUM(#x) ELSE 0 END", "MIN(#x)", "MAX(#i) - MIN(#i)", "COUNT(DISTINCT #i)",
    "COUNT(DISTINCT #t)", "SUM(DISTINCT #x)", "AVG(DISTINCT #i)",
];
const EXTREMES: Patterns = &["MIN(#t)", "MAX(#d)", "UPPER(MAX(#t))"];
const KEYS: Patterns = &["#i", "#i", "#x", "#t", "#d", "(#c)"];

/// A piece of SQL. Our spelling is DuckDB's too.
#[derive(Clone, Default)]
pub struct Sql {
    pub ours: String,
    pub sqlite: String,
}

impl Sql {
    fn both(text: impl ToString) -> Self {
        let text = text.to_string();
        Self {
            ours: text.clone(),
            sqlite: text,
        }
    }

    fn add(&mut self, before: &str, more: &Self) {
        self.ours += &format!("{before}{}", more.ours);
        self.sqlite += &format!("{before}{}", more.sqlite);
    }

    fn say(&mut self, text: &str) {
        self.add(text, &Self::default());
    }

    fn add_list(&mut self, before: &str, separator: &str, items: &[Self]) {
        for (position, item) in items.iter().enumerate() {
            self.add(if position == 0 { before } else { separator }, item);
        }
    }
}

pub struct RandomQuery {
    pub sql: Sql,
    /// Whether its ORDER BY leaves no ties.
    pub is_ordered: bool,
}

pub struct Generator {
    rng: ChaCha8Rng,
    /// The aliases that an expression may name.
    aliases: Vec<String>,
    /// The queries of WITH so far.
    named: Vec<Sql>,
    may_nest: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            aliases: Vec::new(),
            named: Vec::new(),
            may_nest: false,
        }
    }

    /// The statements that make the tables. One in 20 is empty.
    pub fn tables(&mut self) -> String {
        #[rustfmt::skip]
        const CELLS: [Patterns; 5] = [
            &["0", "1", "1", "2", "3", "NULL"],
            &["-1.5", "-0.25", "0", "0.5", "1", "2", "2.75", "NULL"],
            &["'ab'", "'b'", "'Ab'", "' ba '", "''", "NULL"],
            &["'2023-12-31'", "'2024-01-01'", "'2024-01-31'", "'2024-02-29'", "'2024-12-30'", "NULL"],
            &["TRUE", "FALSE", "NULL"],
        ];
        let mut statements = String::new();
        for table in 0..TABLES {
            let columns = "id BIGINT, k BIGINT, x DOUBLE, w TEXT, day DATE, flag BOOLEAN";
            statements += &format!("CREATE TABLE t{table} ({columns});");
            let rows = self.rng.random_range(6..16) * usize::from(self.rng.random_ratio(19, 20));
            for id in 0..rows {
                let cells = CELLS.map(|choices| self.pick(choices)).join(", ");
                statements += &format!("INSERT INTO t{table} VALUES ({id}, {cells});");
            }
        }
        statements
    }

    pub fn query(&mut self) -> RandomQuery {
        self.named.clear();
        let from = self.joined_tables();
        self.may_nest = true;
        let keys = self.some(0..3, |it| it.fill_any(KEYS, 2));
        let lists_keys = !keys.is_empty() && self.rng.random_ratio(1, 8);
        let mut selected = keys.clone();
        if !lists_keys {
            selected.extend(self.some(1..4, |it| it.fill_any(AGGREGATES, 2)));
        }
        if !lists_keys && self.rng.random_ratio(1, 8) {
            selected.push(self.fill_any(EXTREMES, 1));
        }
        let is_distinct = lists_keys || self.rng.random_ratio(1, 12);
        let hides_key = !lists_keys && !keys.is_empty() && self.rng.random_ratio(1, 5);
        let selected = &mut selected[hides_key.into()..];
        for (position, entry) in selected.iter_mut().enumerate() {
            entry.say(&format!(" AS c{position}"));
        }

        let mut sql = Sql::default();
        sql.add_list("WITH ", ", ", &self.named);
        sql.say(if is_distinct {
            " SELECT DISTINCT"
        } else {
            " SELECT"
        });
        sql.add_list(" ", ", ", selected);
        sql.add(" FROM ", &from);
        if !lists_keys {
            // A key that is written twice has two subqueries, which need not be taken for one.
            let by_number = |(at, key): (usize, &Sql)| match at.checked_sub(hides_key.into()) {
                Some(entry) if key.ours.contains("SELECT") => Sql::both(entry + 1),
                _ => key.clone(),
            };
            sql.add_list(
                " GROUP BY ",
                ", ",
                &keys.iter().enumerate().map(by_number).collect_vec(),
            );
        }
        if !lists_keys && self.rng.random_ratio(1, 4) {
            sql.add(" HAVING ", &self.fill_any(AGGREGATES, 1));
            sql.say(self.pick(&[
                " > 1",
                " <= 2",
                " = 1",
                " IS NOT NULL",
                " > 2 OR COUNT(*) = 1",
            ]));
        }
        let is_ordered = self.rng.random();
        if is_ordered {
            self.add_order(&mut sql, selected.len());
        }
        RandomQuery { sql, is_ordered }
    }

    fn add_order(&mut self, sql: &mut Sql, columns: usize) {
        let first = self.rng.random_range(0..columns);
        let key = |at: usize| {
            let name = match self.rng.random() {
                true => format!("c{at}"),
                false => (at + 1).to_string(),
            };
            let name = name + self.pick(&["", " ASC", " DESC"]);
            match self.rng.random_ratio(1, 4) {
                true => Sql::both(name + " NULLS FIRST"),
                false => Sql {
                    sqlite: format!("{name} NULLS LAST"),
                    ours: name,
                },
            }
        };
        let keys = (first..columns).chain(0..first).map(key).collect_vec();
        sql.add_list(" ORDER BY ", ", ", &keys);
        sql.say(self.pick(&[
            "",
            "",
            " LIMIT 1",
            " LIMIT 3",
            " LIMIT 2 OFFSET 1",
            " LIMIT 0",
        ]));
    }

    /// With WHERE.
    fn joined_tables(&mut self) -> Sql {
        let mut sql = self.relation("a0", true);
        let mut conditions = Vec::new();
        self.aliases = vec!["a0".to_owned()];
        for number in 1..self.rng.random_range(1..5) {
            // After a comma, ON does not see the tables before it.
            let kind = match conditions.len() {
                0 => self.pick(&[" JOIN ", " LEFT JOIN ", " LEFT JOIN ", ", "]),
                _ => ", ",
            };
            let (left, right) = (self.alias(), format!("a{number}"));
            sql.add(kind, &self.relation(&right, kind != " LEFT JOIN "));
            let pattern = self.pick(JOINS).replace("L.", &format!("{left}."));
            let pattern = pattern.replace("R.", &format!("{right}."));
            self.aliases.push(right);
            self.may_nest = false;
            let mut on = self.fill(&pattern, 1);
            if self.rng.random_ratio(1, 3) {
                on.add(" AND ", &self.expression('c', 1));
            }
            match kind {
                ", " => conditions.push(on),
                _ => sql.add(" ON ", &on),
            }
        }
        self.may_nest = true;
        conditions.extend(self.some(0..2, |it| it.expression('c', 2)));
        sql.add_list(" WHERE ", " AND ", &conditions);
        sql
    }

    /// A table, a derived table, or the name of a new query of WITH.
    fn relation(&mut self, alias: &str, may_join: bool) -> Sql {
        let table = self.table();
        if self.rng.random_ratio(3, 4) {
            return Sql::both(format!("{table} {alias}"));
        }
        let outer = std::mem::replace(&mut self.aliases, vec!["z".to_owned()]);
        self.may_nest = true;
        let mut select = self.fill_any(
            &[
                "SELECT z.*",
                "SELECT z.id, #i AS k, #x AS x, #t AS w, #d AS day, #c AS flag",
                "SELECT z.k AS id, COALESCE(z.id, 1) AS k, z.x, z.w, z.day, TRUE AS flag",
            ],
            1,
        );
        select.say(&format!(" FROM {table} z"));
        if may_join && self.rng.random() {
            let kind = self.pick(&["JOIN", "LEFT JOIN"]);
            select.say(&format!(" {kind} {} y USING (k)", self.table()));
            self.aliases.push("y".to_owned());
        }
        select.add_list(" WHERE ", "", &self.some(0..2, |it| it.expression('c', 1)));
        self.aliases = outer;
        let mut sql = Sql::default();
        if self.rng.random() {
            sql.add("(", &select);
            sql.say(&format!(") AS {alias}"));
            return sql;
        }
        sql.add(&format!("of_{alias} AS ("), &select);
        sql.say(")");
        self.named.push(sql);
        Sql::both(format!("of_{alias} {alias}"))
    }

    fn expression(&mut self, kind: char, depth: usize) -> Sql {
        if kind == 'c' && self.may_nest && self.rng.random_ratio(1, 5) {
            let pattern = self.pick(SUBQUERIES).replace('@', &self.alias());
            let pattern = pattern.replace('?', &format!("{} s", self.table()));
            let outer = self.aliases.clone();
            self.aliases = vec![self.alias(), "s".to_owned(), "s".to_owned()];
            self.may_nest = false;
            let subquery = self.fill(&pattern, 0);
            (self.aliases, self.may_nest) = (outer, true);
            return subquery;
        }
        let (columns, patterns): (Patterns, _) = match kind {
            'i' => (&["@.k", "@.k", "@.id"], INTEGERS),
            'x' => (&["@.x"], NUMBERS),
            't' => (&["@.w"], TEXTS),
            'd' => (&["@.day"], DATES),
            _ => (&CONDITIONS[..9], CONDITIONS),
        };
        if depth == 0 || kind != 'c' && self.rng.random() {
            self.fill_any(columns, 0)
        } else {
            self.fill_any(patterns, depth - 1)
        }
    }

    fn fill_any(&mut self, patterns: Patterns, depth: usize) -> Sql {
        let pattern = self.pick(patterns);
        self.fill(pattern, depth)
    }

    fn fill(&mut self, pattern: &str, depth: usize) -> Sql {
        let pattern = pattern.replace('@', &self.alias());
        let (own, for_sqlite) = pattern.split_once(" => ").unzip();
        let mut pieces = own.unwrap_or(&pattern).split('#');
        let mut sql = Sql::both(pieces.next().unwrap());
        let mut for_sqlite = for_sqlite.map(str::to_owned);
        for (number, piece) in (1..).zip(pieces) {
            let part = self.expression(piece.chars().next().unwrap(), depth);
            for_sqlite = for_sqlite.map(|it| it.replace(&format!("${number}"), &part.sqlite));
            sql.add("", &part);
            sql.say(&piece[1..]);
        }
        sql.sqlite = for_sqlite.unwrap_or(sql.sqlite);
        sql
    }

    fn some(&mut self, count: std::ops::Range<usize>, make: fn(&mut Self) -> Sql) -> Vec<Sql> {
        let count = self.rng.random_range(count);
        (0..count).map(|_| make(self)).collect()
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices.choose(&mut self.rng).unwrap()
    }

    fn alias(&mut self) -> String {
        self.aliases.choose(&mut self.rng).unwrap().clone()
    }

    fn table(&mut self) -> String {
        format!("t{}", self.rng.random_range(0..TABLES))
    }
}
