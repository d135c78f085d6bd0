//! The bytes that a variant holds for a table, beside its columns: Table 2.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::analysis::query::bind;
use crate::harness::definition::{Allowed, Parameter};
use crate::harness::tasks::{
    Fault, Measures, Task, Trial, encoded, measures, read_answer, read_request,
};
use skywander_query::error::Result;
use skywander_query::join::{Method, Prepared, Run, Target};
use skywander_query::table::{Column, Table};

pub static MEMORY: Task = Task {
    name: "join/memory",
    open: false,
    parameters: &[Parameter {
        name: "rows",
        allowed: Allowed::Count,
    }],
    measures: &["role", "bytes", "lookup_bytes"],
    variants: || {
        [FORMULA, "swj", "preprune", "sampled"]
            .map(|name| (name, false))
            .to_vec()
    },
    cost: |point, _| 1e-7 * point.count("rows").unwrap_or(0) as f64,
    prepare: |point, workshop| {
        Ok(Box::new(Request {
            rows: point.required_count("rows")?,
            seed: workshop.seed,
        }))
    },
    solve,
};

const FORMULA: &str = "formula";
const SQL: &str = "SELECT SUM(v) FROM a JOIN b USING (k) WHERE b.v < 30 GROUP BY g";

/// Two tables of that many rows, in no order.
#[derive(Serialize, Deserialize)]
struct Request {
    rows: usize,
    seed: u64,
}

/// For the first table and the second: bytes for row numbers and weights, and bytes for finding a key's rows.
#[derive(Serialize, Deserialize)]
struct Answer {
    tables: Vec<(usize, Option<usize>)>,
}

impl Trial for Request {
    fn request(&self, _: usize) -> Vec<u8> {
        encoded(self)
    }

    fn score(&self, answer: &Json, _: bool) -> std::result::Result<Vec<Measures>, Fault> {
        let tables = ["grouped table", "filtered table"]
            .into_iter()
            .zip(read_answer::<Answer>(answer)?.tables);
        Ok(tables
            .map(|(role, (rows, lookup))| {
                measures(json!({"role": role, "bytes": rows, "lookup_bytes": lookup}))
            })
            .collect())
    }
}

fn solve(name: &str, request: &[u8]) -> Result<Json> {
    let Request { rows, seed } = read_request(request)?;
    if name == FORMULA {
        // 31 bits for a row number and 1 for its weight, and in the first table 32 more for a fractional weight.
        return Ok(json!(Answer {
            tables: vec![(8 * rows, None), (4 * rows, None)]
        }));
    }
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut keys: Vec<i64> = (0..rows as i64).collect();
    keys.shuffle(&mut rng);
    let mut below = |most: usize| {
        (0..rows)
            .map(|_| rng.random_range(0..most as i64))
            .collect::<Vec<_>>()
    };
    let table = |name: &str, keys, other: &str, values| {
        let columns = vec![
            ("k".to_owned(), Column::Integer(keys)),
            (other.to_owned(), Column::Integer(values)),
        ];
        (name.to_owned(), Table::new(name, columns))
    };
    let tables = [
        table("a", keys, "g", below(40)),
        table("b", below(rows), "v", below(50)),
    ];
    let target = Target::default().with_error(0.0).with_max_walks(10_000);
    let mut run = Run::new(
        Prepared::new(&bind(SQL, &tables)?, Method::named(name)?, target)?,
        target,
        seed,
    );
    run.finish()?;
    Ok(json!(Answer {
        tables: run
            .memory()
            .iter()
            .map(|memory| (memory.rows, Some(memory.lookup)))
            .collect()
    }))
}
