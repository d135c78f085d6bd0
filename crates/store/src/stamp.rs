//! Tells that a file has changed, without reading it.

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    pub bytes: u64,
    inode: u64,
    /// In nanoseconds since 1970. A program can set this.
    modified: u64,
    /// The same for any change to the file, which no program can set.
    changed: u64,
}

impl Stamp {
    pub fn of(about: &Metadata) -> Self {
        let modified = about.modified().map_or(0, nanoseconds);
        #[cfg(unix)]
        let (inode, changed) = {
            use std::os::unix::fs::MetadataExt;
            let seconds = (about.ctime() as u64).wrapping_mul(1_000_000_000);
            (about.ino(), seconds.wrapping_add(about.ctime_nsec() as u64))
        };
        #[cfg(not(unix))]
        let (inode, changed) = (0, modified);
        Self {
            bytes: about.len(),
            inode,
            modified,
            changed,
        }
    }

    pub fn of_path(path: &Path) -> io::Result<Self> {
        Ok(Self::of(&fs::metadata(path)?))
    }

    /// A file system's clock moves in ticks, and a second change within one leaves the stamp as it
    /// was. So a file must not be read until the tick of its last change is over.
    pub fn wait_for_next_tick(self) {
        let has_whole_seconds = self.changed.is_multiple_of(1_000_000_000);
        let tick = Duration::from_millis(if has_whole_seconds { 2000 } else { 20 });
        let age = nanoseconds(SystemTime::now()).abs_diff(self.changed);
        std::thread::sleep(tick.saturating_sub(Duration::from_nanos(age)));
    }
}

fn nanoseconds(time: SystemTime) -> u64 {
    let since = time.duration_since(UNIX_EPOCH).unwrap_or_default();
    since.as_nanos() as u64
}
