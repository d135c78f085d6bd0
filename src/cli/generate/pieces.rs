//! A generated table on its way out, within a limit on memory.

use std::io::{self, Write};
use std::path::Path;

use skywander_io::{files, write};
use skywander_query::table::Column;

/// The most numbers that are held at once, for Parquet or for one piece of CSV: 4 GB.
const MAX_HELD_NUMBERS: usize = 500_000_000;

/// Some rows of a table, as named columns.
pub type Piece = Vec<(String, Column)>;

pub fn require_room(numbers: usize, what_to_lower: &str) -> anyhow::Result<()> {
    anyhow::ensure!(
        numbers <= MAX_HELD_NUMBERS,
        "that would hold more than the limit of {MAX_HELD_NUMBERS} numbers in memory. \
         Lower {what_to_lower}"
    );
    Ok(())
}

/// To the file, or to standard output. Parquet must come in one piece.
pub fn write_pieces(
    path: Option<&Path>,
    mut pieces: impl Iterator<Item = Piece>,
) -> anyhow::Result<()> {
    if let Some(path) = path.filter(|path| write::is_parquet(path)) {
        return Ok(write::save(path, &pieces.next().unwrap_or_default())?);
    }
    let write_csv = |out: &mut dyn Write| {
        for (index, piece) in pieces.enumerate() {
            let with_header = index == 0;
            write::csv(&mut *out, &piece, with_header)?;
        }
        Ok(())
    };
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => files::write_with(path, |out| write_csv(out))?,
        None => write_csv(&mut io::stdout().lock())?,
    }
    Ok(())
}
