//! One pass over a file's lines: blocks are parsed side by side, and gathered in order.

use itertools::Itertools;
use rayon::prelude::*;
use skywander_query::table::cell::trim;
use skywander_query::text::shortened;

use super::members::{Members, flat_members, without_non_numbers};
use crate::delimited::{BLOCK_BYTES, Block, Blocks};
use crate::error::{Fault, RowFault};
use crate::limits::{Limit, MAX_ROWS};
use crate::storage::Storage;

const BLOCKS_PER_THREAD: usize = 4;

/// What was made of a block.
struct Parsed<T> {
    mapped: T,
    rows: usize,
    lines: usize,
}

/// Runs `map` on the rows of each block, on any thread. `gather` gets what it made in file order,
/// with the share of the file that has been read. Gives the number of rows.
pub fn scan<T: Send>(
    storage: &Storage,
    map: impl Fn(&[Members]) -> T + Sync,
    mut gather: impl FnMut(T, f64) -> Result<(), Fault>,
) -> Result<usize, Fault> {
    let mut rows = 0;
    let mut lines = 0;
    let mut bytes = 0;
    let at_once = BLOCKS_PER_THREAD * rayon::current_num_threads();
    for blocks in &Blocks::new(storage, 0, BLOCK_BYTES).chunks(at_once) {
        let blocks: Vec<Block> = blocks.try_collect()?;
        let parsed: Vec<_> = blocks.par_iter().map(|it| parse(&it.bytes, &map)).collect();
        for (block, parsed) in blocks.iter().zip(parsed) {
            let parsed = parsed.map_err(|(row, line, cause)| Fault::BadRow {
                row: rows + row,
                line: lines + line + 1,
                cause,
            })?;
            rows += parsed.rows;
            lines += parsed.lines;
            bytes += block.bytes.len();
            if rows > MAX_ROWS {
                return Err(Fault::TooLarge(Limit::Rows));
            }
            gather(parsed.mapped, bytes as f64 / storage.length() as f64)?;
        }
    }
    Ok(rows)
}

/// A fault comes with its row and its line, which count from 0 in the block.
fn parse<T>(
    block: &[u8],
    map: impl Fn(&[Members]) -> T,
) -> Result<Parsed<T>, (usize, usize, RowFault)> {
    let line_end = if block.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = (block.split_inclusive(|byte| *byte == line_end))
        .map(|line| {
            str::from_utf8(line)
                .map(trim)
                .map(without_non_numbers)
                .map_err(|_| line)
        })
        .collect_vec();
    let mut rows = Vec::with_capacity(lines.len());
    for (index, line) in lines.iter().enumerate() {
        let members = match line {
            Ok(line) if line.is_empty() => continue,
            Ok(line) => members_of(line),
            Err(bytes) => Err(not_json("it is not UTF-8", &String::from_utf8_lossy(bytes))),
        };
        rows.push(members.map_err(|cause| (rows.len(), index, cause))?);
    }
    Ok(Parsed {
        mapped: map(&rows),
        rows: rows.len(),
        lines: lines.len(),
    })
}

fn members_of(line: &str) -> Result<Members<'_>, RowFault> {
    let members = flat_members(line).map_err(|cause| {
        // serde has seen only this line, and calls it the first.
        let report = cause.to_string().replace(" at line 1 column ", " at byte ");
        not_json(&report, line)
    })?;
    let mut keys = members.0.iter().map(|(key, _)| &**key).collect_vec();
    keys.sort_unstable();
    match keys.iter().tuple_windows().find(|(key, next)| key == next) {
        Some((key, _)) => Err(RowFault::RepeatedKey {
            key: shortened(key, 60),
        }),
        None => Ok(members),
    }
}

fn not_json(report: &str, line: &str) -> RowFault {
    RowFault::NotJson {
        report: shortened(report, 100),
        example: shortened(line.trim_end(), 60),
    }
}
