//! The bytes that a variant holds for a table, beside its columns: Table 2.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use skywander_harness::measures;
use skywander_harness::task::{Attempt, Count, Inputs, Rejection, Task, TaskError, Trial, Variant};
use skywander_query::join::{Method, Prepared, Run, Target};
use skywander_query::table::{Column, Table};

use crate::analysis::query::bind;

/// The paper's own arithmetic, where the other variants are measured.
const FORMULA: &str = "formula";
const SQL: &str = "SELECT SUM(v) FROM a JOIN b USING (k) WHERE b.v < 30 GROUP BY g";
/// Of `a` and `b`.
const TABLE_ROLES: [&str; 2] = ["grouped table", "filtered table"];
const WALKS: u64 = 10_000;

pub struct Memory;

#[derive(Deserialize)]
pub struct MemoryParameters {
    rows: Count,
}

/// Two tables of that many rows, in no order.
#[derive(Serialize, Deserialize)]
pub struct MemoryRequest {
    rows: usize,
    seed: u64,
}

#[derive(Serialize, Deserialize)]
pub struct MemoryAnswer {
    tables: Vec<Bytes>,
}

#[derive(Serialize, Deserialize)]
struct Bytes {
    rows: usize,
    lookup: Option<usize>,
}

measures! {
    pub struct MemoryMeasures {
        #[measure(Input)]
        role: &'static str,
        /// For row numbers and weights.
        #[measure(Answer, "bytes")]
        bytes: usize,
        /// For finding a key's rows.
        #[measure(Answer, "bytes")]
        lookup_bytes: Option<usize>,
    }
}

impl Task for Memory {
    type Parameters = MemoryParameters;
    type Request = MemoryRequest;
    type Truth = ();
    type Answer = MemoryAnswer;
    type Measures = MemoryMeasures;

    fn name(&self) -> &str {
        "memory"
    }

    fn variants(&self) -> Vec<Variant> {
        [FORMULA, "swj", "preprune", "sampled"]
            .map(Variant::approximate)
            .to_vec()
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn expected_seconds(&self, point: &MemoryParameters, _: &str) -> f64 {
        1e-7 * point.rows.get() as f64
    }

    fn prepare(&self, point: &MemoryParameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        Ok(Trial::new(
            MemoryRequest {
                rows: point.rows.get(),
                seed: inputs.seed(),
            },
            (),
        ))
    }

    fn solve(&self, variant: &str, request: MemoryRequest) -> Result<MemoryAnswer, TaskError> {
        let tables = if variant == FORMULA {
            by_formula(request.rows)
        } else {
            measured(Method::named(variant)?, &request)?
        };
        Ok(MemoryAnswer { tables })
    }

    fn score(
        &self,
        _: &Trial<Self>,
        answer: MemoryAnswer,
        _: Attempt,
    ) -> Result<Vec<MemoryMeasures>, Rejection> {
        let row = |(role, bytes): (&'static str, Bytes)| MemoryMeasures {
            role,
            bytes: bytes.rows,
            lookup_bytes: bytes.lookup,
        };
        Ok(TABLE_ROLES
            .into_iter()
            .zip(answer.tables)
            .map(row)
            .collect())
    }
}

/// 31 bits for a row number and 1 for its weight. The first table has 32 more, for a fractional
/// weight.
fn by_formula(rows: usize) -> Vec<Bytes> {
    [8, 4]
        .map(|bytes_per_row| Bytes {
            rows: bytes_per_row * rows,
            lookup: None,
        })
        .into()
}

fn measured(method: Method, request: &MemoryRequest) -> Result<Vec<Bytes>, TaskError> {
    let query = bind(SQL, &tables(request))?;
    let target = Target::default().with_error(0.0).with_max_walks(WALKS);
    let mut run = Run::new(Prepared::new(&query, method, target)?, target, request.seed);
    run.finish()?;
    Ok(run
        .memory()
        .iter()
        .map(|memory| Bytes {
            rows: memory.rows,
            lookup: Some(memory.lookup),
        })
        .collect())
}

/// `a` has each key once and 40 groups. `b` has random keys, and 3 in 5 of its rows pass the filter.
fn tables(&MemoryRequest { rows, seed }: &MemoryRequest) -> [(String, Table); 2] {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut unique_keys: Vec<i64> = (0..rows as i64).collect();
    unique_keys.shuffle(&mut rng);
    let mut random_below = |limit: usize| -> Vec<i64> {
        (0..rows)
            .map(|_| rng.random_range(0..limit as i64))
            .collect()
    };
    let table = |name: &str, keys, column: &str, values| {
        let columns = vec![
            ("k".to_owned(), Column::Integer(keys)),
            (column.to_owned(), Column::Integer(values)),
        ];
        (name.to_owned(), Table::new(name, columns))
    };
    [
        table("a", unique_keys.into(), "g", random_below(40).into()),
        table("b", random_below(rows).into(), "v", random_below(50).into()),
    ]
}
