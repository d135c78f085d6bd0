//! Tells that the files of a table have changed, without reading them.

use std::path::{Path, PathBuf};

use skywander_store::Stamp;

use super::Source;
use super::open::split_off_sheet;
use super::parts::{Listing, Search};

/// What the file system said of a table's files, at one time.
pub struct FileStamps {
    /// As for [`Source::open`].
    table: PathBuf,
    stamps: Option<Vec<(PathBuf, Stamp)>>,
}

impl FileStamps {
    /// Take them before the table is read. It returns once any further change would show.
    pub fn take(table: &Path) -> Self {
        let stamps = stamps_of(table);
        for (_, stamp) in stamps.iter().flatten() {
            stamp.wait_for_next_tick();
        }
        Self {
            table: table.to_owned(),
            stamps,
        }
    }

    /// Whether its files have been edited or removed. What came through a pipe never changes.
    pub fn have_changed(&self) -> bool {
        self.stamps.is_some() && stamps_of(&self.table) != self.stamps
    }
}

fn stamps_of(table: &Path) -> Option<Vec<(PathBuf, Stamp)>> {
    let table = split_off_sheet(table).map_or(table, |(workbook, _)| Path::new(workbook));
    if !Source::can_be_opened_again(table) {
        return None;
    }
    let files = match Search::of(table) {
        Some(search) => Listing::of(&search, "").ok()?.files,
        None => vec![table.to_owned()],
    };
    let stamped = |file: PathBuf| Stamp::of_path(&file).ok().map(|stamp| (file, stamp));
    files.into_iter().map(stamped).collect()
}
